"""The reader of C: all that happens to a text once the parser has refused it."""
