"""The surface of the ground."""
