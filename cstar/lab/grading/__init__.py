"""`lab grade`: the grammar, the sheets and the parser of each student of a class."""
