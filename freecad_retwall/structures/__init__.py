"""The types of structure, and the assembly that describes any of them to the checks."""
