"""The pressures of earth and water on a face."""
