"""The student's own work: their tables, their parser and their back end, and a class's grades."""
