"""Removing `break` and `continue`: what they skip goes under an `if`."""

from collections.abc import Callable, Sequence

from cstar.c.rewriting import code as k
from cstar.c.rewriting.code import Branch, Item, Leave, Line, Suite, Test


class Removal:
    """Removes the jumps of one word. Where the shape of the code cannot tell that one was taken,
    a flag does: it is 1 until then. `flag` gives its name, and is called only if it is needed."""

    def __init__(self, word: str, flag: Callable[[], str]) -> None:
        self.word = word
        self.flag = flag
        self.has_flag = False

    def _flag(self) -> str:
        self.has_flag = True
        return self.flag()

    def inside(self, block: Suite, *, is_watched: bool) -> Suite:
        """A block without them. It `is_watched` if something after it tests the flag."""
        if self.word not in block.jumps:
            return block
        return block.with_items(self._sequence(block.items, is_watched))

    def _sequence(self, items: Sequence[Item], is_watched: bool) -> list[Item]:
        at = next(i for i, item in enumerate(items) if self.word in k.jumps_in(item))
        head, item, rest = items[:at], items[at], Suite(tuple(items[at + 1 :]))
        if isinstance(item, Leave):
            cleared = [Line(f"{self._flag()} = 0;")] if is_watched else []
            # Of what is never reached, only the comments are kept.
            kept = (
                [x] if k.is_comment(x) else [Line(c, "comment") for c in k.comments_in([x])]
                for x in rest.items
            )
            return [*head, *cleared, *(line for lines in kept for line in lines)]
        if not rest.statements:
            return [*head, self._item(item, is_watched), *rest.items]
        remark = k.opening_remark(rest.items)
        rest = Suite(rest.items[len(remark) :])
        if isinstance(item, Branch) and (k.leaves(item.then) or k.leaves(item.otherwise)):
            is_first = k.leaves(item.then)
            leaving, going = (
                (item.then, item.otherwise) if is_first else (item.otherwise, item.then)
            )
            arms = leaving.with_items((*leaving.items, *remark)), _followed(going, rest)
            return [
                *head,
                self._item(Branch(item.test, *(arms if is_first else arms[::-1])), is_watched),
            ]
        test = Test(f"{self._flag()} != 0", f"{self._flag()} == 0")
        guarded = Branch(test, self.inside(rest, is_watched=is_watched))
        return [*head, self._item(item, is_watched=True), *remark, guarded]

    def _item(self, item: Item, is_watched: bool) -> Item:
        if isinstance(item, Suite):
            return self.inside(item, is_watched=is_watched)
        assert isinstance(item, Branch)
        then, otherwise = (
            self.inside(arm, is_watched=is_watched) for arm in (item.then, item.otherwise)
        )
        return k.branch(item.test, then, otherwise)


def _followed(block: Suite, rest: Suite) -> Suite:
    """A block and then more statements, which its declarations must not reach."""
    if block.declarations:
        return Suite((block, *rest.items))
    return block.with_items((*block.items, *rest.items))
