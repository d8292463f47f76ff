"""The student's own work: their tables, their parser and their back end, and a class's grades.

The public names mark Figures 2 to 5 for a program, such as a web page, that holds the answers.
"""

from cstar.lab.tables.answers import MarkedCell, as_sheet, mark
from cstar.lab.tables.sheet import Cell

__all__ = ["Cell", "MarkedCell", "as_sheet", "mark"]
