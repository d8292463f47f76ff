"""Other grammars for the same language."""
