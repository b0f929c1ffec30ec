"""What a verified model takes to build: its bars and its quantities."""
