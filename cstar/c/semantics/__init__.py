"""C's names, types and constants."""
