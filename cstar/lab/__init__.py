"""The student's own work: `tables/` marks Figures 2 to 5, and `testing/` tries a parser."""
