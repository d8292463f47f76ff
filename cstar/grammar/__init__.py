"""Algorithms on any context-free grammar, and the grammars of C★."""
