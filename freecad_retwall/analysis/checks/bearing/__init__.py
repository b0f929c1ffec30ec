"""The bearing resistance of the ground under a base."""
