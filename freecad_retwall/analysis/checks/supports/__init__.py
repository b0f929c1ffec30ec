"""The resistance of piles and ground anchors."""
