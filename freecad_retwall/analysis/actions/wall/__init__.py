"""The forces on a structure that retains soil."""
