"""C's tokens, preprocessor, parser and tree."""
