"""The Teach workspace and presenter mode."""
