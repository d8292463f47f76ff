"""From text to tree: the lexer, the parser of each dialect, and recovery from errors."""
