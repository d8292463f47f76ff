"""From text to tree: the lexer and the parser of each dialect. It is all that valid text needs."""
