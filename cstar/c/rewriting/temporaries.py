"""The variables that a function's rewrites bring in."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import filterfalse, tee

from cstar.c.rewriting.context import Context
from cstar.c.syntax import tree


class Temporaries:
    """A name serves again once its value is no longer needed, and always with the same type."""

    def __init__(self, context: Context, function: tree.Declaration) -> None:
        self._context = context
        self.own = {token.text for token in context.tokens[function.first : function.last + 1]}
        self.is_pointer: dict[str, bool] = {}
        self.used: list[str] = []
        self._busy: list[str] = []
        self._names: dict[str, Iterable[str]] = {}

    def reserve(self, stem: str, *, is_pointer: bool = False) -> str:
        """A name that holds nothing at this point. It is declared only if `use` is called."""
        names = self._names.get(stem) or self._context.fresh_names(stem, self.own)
        self._names[stem], again = tee(names)  # each is looked up once, however many are busy
        for name in filterfalse(set(self._busy).__contains__, again):
            if name not in self.own and self.is_pointer.setdefault(name, is_pointer) == is_pointer:
                break
        self._busy.append(name)
        return name

    def use(self, name: str) -> str:
        """Have a reserved name declared."""
        self.used.append(name)
        return name

    def new(self, stem: str, *, is_pointer: bool = False) -> str:
        """Reserve a name, and use it."""
        return self.use(self.reserve(stem, is_pointer=is_pointer))

    @contextmanager
    def scope(self) -> Iterator[None]:
        """What is reserved inside is free afterwards."""
        depth = len(self._busy)
        try:
            yield
        finally:
            del self._busy[depth:]

    def declaration(self, name: str) -> str:
        """That of one of the names."""
        named = self._context.page.pointer(name) if self.is_pointer[name] else f" {name}"
        return f"uint64_t{named};"
