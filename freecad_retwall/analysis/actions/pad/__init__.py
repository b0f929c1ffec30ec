"""The forces on a footing of its own."""
