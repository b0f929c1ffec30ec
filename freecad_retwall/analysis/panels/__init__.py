"""What a run of panels adds to the checks of its sections."""
