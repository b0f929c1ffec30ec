"""What every check shares: its working, its combinations, its forces and the result."""
