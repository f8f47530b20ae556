"""The branch tree."""
