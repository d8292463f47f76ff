"""Testing an interpreter or a compiler: the programs, running them, and the report."""
