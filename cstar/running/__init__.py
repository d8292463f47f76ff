"""`cstar run`: a checked program is linked, translated to Python, and run on checked memory.

It starts at `execute` in execution.py.
"""
