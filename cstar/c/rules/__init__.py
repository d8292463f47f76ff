"""What a C program may not hold: a file for each family, with its checks, messages and fixes.

Importing a family registers its rules. rule.py says how to write one.
"""

from cstar.c.rules import (  # noqa: F401
    arrays,
    conditions,
    constraints,
    declarations,
    directives,
    expressions,
    functions,
    statements,
    types,
)
