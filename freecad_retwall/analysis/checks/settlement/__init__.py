"""Settlement, tilt and heave."""
