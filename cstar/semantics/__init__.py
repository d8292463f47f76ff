"""Whether a program makes sense, and what its names and expressions stand for."""

from cstar.semantics.symbols import Analysis, Symbol, ValueType

__all__ = ["Analysis", "Symbol", "ValueType"]
