"""From the LL(1) table to a recursive-descent recognizer: one plan, and two writers of it."""
