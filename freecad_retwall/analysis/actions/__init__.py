"""What acts on a section, in all of its combinations at once."""
