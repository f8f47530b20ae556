"""The mathematics of the pictures that explain a round: what a cut does, and why bounds hold."""
