"""The load on each pile, and the ground that carries it."""
