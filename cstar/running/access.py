"""An access to memory, which reads or writes, and the messages for one that goes wrong."""

from enum import Enum, auto

from cstar.language import tr, tr_plural


class Access(Enum):
    """What the program does at an address."""

    READ = auto()
    WRITE = auto()

    def to_freed_block(self) -> str:
        if self is Access.READ:
            return tr("this reads a block that was freed")
        return tr("this writes a block that was freed")

    def through_null(self) -> str:
        if self is Access.READ:
            return tr("this reads through a null pointer")
        return tr("this writes through a null pointer")

    def through_small_number(self, value: int) -> str:
        if self is Access.READ:
            return tr("this reads through {value}: a small number, or null plus that", value=value)
        return tr("this writes through {value}: a small number, or null plus that", value=value)

    def to_no_block(self, pointer: int) -> str:
        if self is Access.READ:
            return tr("this reads through {pointer}, which points to no block", pointer=pointer)
        return tr("this writes through {pointer}, which points to no block", pointer=pointer)

    def out_of_bounds(self, size: int, offset: int, block: str) -> str:
        """`block` is the block in words, such as `a block of 16 bytes`."""
        if self is Access.READ:
            return tr_plural(
                "this reads {n:,} byte at offset {offset:,}, in {block}",
                "this reads {n:,} bytes at offset {offset:,}, in {block}",
                size,
                offset=offset,
                block=block,
            )
        return tr_plural(
            "this writes {n:,} byte at offset {offset:,}, in {block}",
            "this writes {n:,} bytes at offset {offset:,}, in {block}",
            size,
            offset=offset,
            block=block,
        )
