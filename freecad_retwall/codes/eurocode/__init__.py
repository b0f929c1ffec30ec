"""The Eurocodes: their formulas, and the data that their annexes start from."""
