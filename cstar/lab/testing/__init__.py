"""Testing a parser: the suite, running a command on it, and the likely cause of a failure."""
