"""The checks. `catalogue` has the one list of them."""
