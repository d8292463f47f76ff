"""What is generated from a grammar: its short sentences, and a recognizer in Python or C."""
