"""The choice of bars, and the checks of the sections."""
