"""Models, second calculations and drivers that the tests, scripts and benchmarks share."""
