"""Figures 2 to 5 of the handout: a blank sheet, reading a filled one, and marking it."""
