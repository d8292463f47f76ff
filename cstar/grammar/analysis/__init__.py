"""What can be worked out from a grammar: its sets, its tables, its sentences, its verdict."""
