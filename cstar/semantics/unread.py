"""What may be declared in text that was not read: a broken declaration, or a header."""

import re
from collections.abc import Iterable

# Headers of C that declare only types and macros.
_MACROS_ONLY = frozenset({"stdint.h", "stddef.h", "stdbool.h", "limits.h"})
_STANDARD = _MACROS_ONLY | {"stdio.h", "stdlib.h", "string.h", "ctype.h", "assert.h", "inttypes.h"}
_MACRO = re.compile(r"[A-Z_][A-Z0-9_]{2,}|true|false|offsetof")
_STANDARD_VARIABLE = re.compile(r"std(in|out|err)|(PRI|SCN|_)\w+")


class Unread:
    """Tells which undeclared names to let pass."""

    def __init__(self, names: frozenset[str] = frozenset(), headers: Iterable[str] = ()) -> None:
        self.names = names
        self.headers = frozenset(headers)
        self.has_library = not self.headers <= _MACROS_ONLY

    def may_declare_function(self, name: str) -> bool:
        """Any header with functions may have this one."""
        return self.has_library or self._is_explained(name)

    def may_declare_variable(self, name: str) -> bool:
        """The standard headers have few variables; any other header may have any."""
        is_standard = self.has_library and _STANDARD_VARIABLE.fullmatch(name) is not None
        return is_standard or not self.headers <= _STANDARD or self._is_explained(name)

    def _is_explained(self, name: str) -> bool:
        return name in self.names or bool(self.headers and _MACRO.fullmatch(name))
