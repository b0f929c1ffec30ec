"""The probability of failure."""
