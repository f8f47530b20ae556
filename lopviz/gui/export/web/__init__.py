"""A run or a lesson as one HTML file. The views paint its pictures, and a script plays them."""
