"""A program's memory: blocks of words, in which each access is checked.

Block number n starts at the address n * 10,000,000,000. Blocks lie so far apart that a pointer
which runs out of one, by less than 5 GB, still tells which one it has left.
"""

from collections import deque
from dataclasses import dataclass
from enum import Enum, auto

from cstar.diagnostics.record import Note
from cstar.language import tr, tr_plural
from cstar.limits import MAX_HEAP_BYTES, MIN_BLOCK_BYTES
from cstar.running.access import Access
from cstar.running.faults import Fault, Site, note_at

WORD = 8  # bytes
MASK = 2**64 - 1  # `value & MASK` wraps a value around, as a uint64_t does

_SPACING = 10**10
_NULL_PAGE = 4096  # an address below this is taken for a null pointer that was moved
_FREED_BLOCKS_KEPT = 10_000  # of an older one, a message cannot say where it was freed


def signed(value: int, bits: int = 64) -> int:
    """The low bits of a value, read in two's complement."""
    modulus = 1 << bits
    value %= modulus
    return value - modulus if value >= modulus // 2 else value


def in_whole_words(size: int) -> int:
    """A number of bytes, rounded up to a multiple of the word."""
    return (size + WORD - 1) // WORD * WORD


class Kind(Enum):
    """What a block is for."""

    HEAP = auto()
    LITERAL = auto()  # a string that may not be changed
    STRING = auto()  # one that may
    ARGUMENTS = auto()  # `argv`, or the arguments that a call gives for `...`


@dataclass(slots=True)
class Block:
    """What one `malloc` gave, or one string. A word that was never assigned is None."""

    kind: Kind
    size: int  # in bytes
    words: list[int | None]
    made_at: Site | None
    is_freed: bool = False
    freed_at: Site | None = None

    @property
    def is_string(self) -> bool:
        return self.kind in (Kind.LITERAL, Kind.STRING)

    def read(self, offset: int, size: int) -> bytes:
        """Some bytes of the block, with zeros for those that have no value."""
        first, last = offset // WORD, in_whole_words(offset + size) // WORD
        data = b"".join([(word or 0).to_bytes(WORD, "little") for word in self.words[first:last]])
        return data[offset % WORD :][:size].ljust(size, b"\0")

    def write(self, offset: int, data: bytes) -> None:
        """Change some bytes. A word has a value once any of its bytes has."""
        start, end = offset - offset % WORD, offset + len(data)
        data = self.read(start, offset - start) + data + self.read(end, in_whole_words(end) - end)
        for at in range(0, len(data), WORD):
            self.words[(start + at) // WORD] = int.from_bytes(data[at : at + WORD], "little")


class Memory:
    """All the blocks. A method raises a Fault where C would let anything happen."""

    def __init__(self) -> None:
        self.site: Site | None = None  # where the program last allocated or freed a block
        self._blocks: dict[int, Block] = {}  # by the address at which each starts
        # The words of the blocks that need no check but that of the index: those that are live,
        # may be changed, and end with a whole word.
        self._plain_blocks: dict[int, list[int | None]] = {}
        self._literals: dict[bytes, int] = {}
        self._freed: deque[int] = deque()
        self._used = 0  # bytes
        self._next_start = _SPACING

    # Nearly every access is `*p` or `*(p + i)`, with p at the start of a plain block.
    # These two methods serve that case in one step, and leave any other to the general ones.

    def load(self, pointer: int, index: int) -> int:
        """The value of `*(pointer + index)`."""
        words = self._plain_blocks.get(pointer)
        if words is not None and index < len(words):
            value = words[index]
            if value is not None:
                return value
        return self.load_anywhere(pointer, index)

    def store(self, pointer: int, index: int, value: int) -> None:
        """Do `*(pointer + index) = value`."""
        words = self._plain_blocks.get(pointer)
        if words is not None and index < len(words):
            words[index] = value
        else:
            self.store_anywhere(pointer, index, value)

    def load_anywhere(self, pointer: int, index: int) -> int:
        """The general way to load a word: the pointer may be anywhere, and need not be aligned."""
        block, offset = self._find(pointer, index, Access.READ)
        # C★ reads a character by reading the word that starts with it, even at a string's end.
        if not (block.is_string and 0 <= offset < block.size):
            _check_bounds(block, offset, WORD, Access.READ)
        value = _assigned_word(block, offset)
        if offset % WORD == 0:
            return value
        return int.from_bytes(block.read(offset, WORD), "little")

    def store_anywhere(self, pointer: int, index: int, value: int) -> None:
        """The general way to store a word."""
        block, offset = self._find_writable(pointer, index, WORD)
        if offset % WORD == 0:
            block.words[offset // WORD] = value
        else:
            block.write(offset, value.to_bytes(WORD, "little"))

    def read(self, address: int, size: int) -> bytes:
        """The bytes at an address."""
        if size == 0:
            return b""
        block, offset = self._find(address, 0, Access.READ)
        _check_bounds(block, offset, size, Access.READ)
        for at in range(offset - offset % WORD, offset + size, WORD):
            _assigned_word(block, at)
        return block.read(offset, size)

    def write(self, address: int, data: bytes) -> None:
        """Put bytes at an address."""
        if data:
            block, offset = self._find_writable(address, 0, len(data))
            block.write(offset, data)

    def text(self, address: int, limit: int | None = None) -> bytes:
        """The string at an address: the bytes before a zero, and no more than the limit."""
        block, offset = self._find(address, 0, Access.READ)
        text = bytearray()
        while limit is None or len(text) < limit:
            at = offset + len(text)
            _check_bounds(block, at, 1, Access.READ)
            word = _assigned_word(block, at).to_bytes(WORD, "little")
            piece, zero, _ = word[at % WORD :][: block.size - at].partition(b"\0")
            text += piece
            if zero:
                break
        return bytes(text[:limit])

    def allocate(self, size: int, *, zeroed: bool, kind: Kind = Kind.HEAP) -> int:
        """The address of a new block."""
        if self._used + _cost(size) > MAX_HEAP_BYTES:
            raise _no_room_for(size)
        self._used += _cost(size)
        start = self._next_start
        self._next_start += _SPACING
        words: list[int | None] = [0 if zeroed else None] * (in_whole_words(size) // WORD)
        self._blocks[start] = Block(kind, size, words, self.site if kind is Kind.HEAP else None)
        if size % WORD == 0 and kind is not Kind.LITERAL:
            self._plain_blocks[start] = words
        return start

    def allocate_string(self, data: bytes, kind: Kind = Kind.STRING) -> int:
        """The address of a new string, which zeros end and pad to whole words."""
        start = self.allocate(in_whole_words(len(data) + 1), zeroed=True, kind=kind)
        self._blocks[start].write(0, data)
        return start

    def literal(self, data: bytes, kind: Kind) -> int:
        """The address of a string of the program's text. Equal ones share it."""
        if data not in self._literals:
            self._literals[data] = self.allocate_string(data, kind)
        return self._literals[data]

    def allocate_arguments(self, values: list[int]) -> int:
        """The address of a new block that holds these words."""
        start = self.allocate(WORD * len(values), zeroed=True, kind=Kind.ARGUMENTS)
        self._blocks[start].words[:] = values
        return start

    def free(self, address: int) -> None:
        """C's `free`."""
        start = _nearest_start(address)
        block = self._blocks.get(start)
        if self._was_freed(start):
            raise Fault("invalid-free", tr("this block was already freed"), _where_freed(block))
        if block is None or block.kind is not Kind.HEAP:
            raise Fault("invalid-free", tr("this pointer does not come from `malloc` or `calloc`"))
        if address != start:
            message = tr(
                "this pointer is at offset {offset:,} of a block, not at its start",
                offset=address - start,
            )
            raise Fault("invalid-free", message, _where_allocated(block))
        block.freed_at = self.site
        self.release(start)

    def release(self, start: int) -> None:
        """End the life of a block. Its addresses are never used again."""
        block = self._blocks[start]
        block.is_freed, block.words = True, []
        self._plain_blocks.pop(start, None)
        self._used -= _cost(block.size)
        self._freed.append(start)
        if len(self._freed) > _FREED_BLOCKS_KEPT:
            del self._blocks[self._freed.popleft()]

    def _was_freed(self, start: int) -> bool:
        if start in self._blocks:
            return self._blocks[start].is_freed
        return 0 < start < self._next_start

    def _find(self, pointer: int, index: int, access: Access) -> tuple[Block, int]:
        """The live block that a pointer belongs to, and the offset of `pointer + index` in it."""
        start = _nearest_start(pointer)
        block = self._blocks.get(start)
        if block is not None and not block.is_freed:
            return block, signed(pointer + WORD * index - start)
        if self._was_freed(start):
            message = access.to_freed_block()
            raise Fault("use-after-free", message, _where_freed(block), _where_allocated(block))
        if pointer == 0:
            raise Fault("null-pointer", access.through_null())
        if abs(signed(pointer)) < _NULL_PAGE:
            raise Fault("null-pointer", access.through_small_number(signed(pointer)))
        raise Fault("out-of-bounds", access.to_no_block(pointer))

    def _find_writable(self, pointer: int, index: int, size: int) -> tuple[Block, int]:
        block, offset = self._find(pointer, index, Access.WRITE)
        _check_bounds(block, offset, size, Access.WRITE)
        if block.kind is Kind.LITERAL:
            message = tr("this changes a string of the program's text")
            advice = tr("copy it to a block from `malloc`, and change the copy")
            raise Fault("read-only-string", message, advice)
        return block, offset


def _nearest_start(address: int) -> int:
    return (address + _SPACING // 2) // _SPACING * _SPACING


def _cost(size: int) -> int:
    """What a block counts for in the limit. Even an empty one takes room in Python."""
    return max(size, MIN_BLOCK_BYTES)


def _no_room_for(size: int) -> Fault:
    message = tr_plural(
        "a block of {n:,} byte would take the program past {limit} MB",
        "a block of {n:,} bytes would take the program past {limit} MB",
        size,
        limit=MAX_HEAP_BYTES // 2**20,
    )
    advice = tr("this size is a negative number that wrapped around")
    return Fault("out-of-memory", message, advice if signed(size) < 0 else None)


def _where_allocated(block: Block | None) -> Note | None:
    """The note on where a block was allocated. One that was freed long ago is None."""
    return note_at(block.made_at, tr("the block was allocated here")) if block else None


def _where_freed(block: Block | None) -> Note | None:
    return note_at(block.freed_at, tr("it was freed here")) if block else None


def _check_bounds(block: Block, offset: int, size: int, access: Access) -> None:
    if 0 <= offset <= block.size - size:
        return
    message = access.out_of_bounds(size, offset, _described(block))
    advice = None
    if block.is_string and size == WORD:
        advice = tr("a word holds 8 characters, so `*(s + 1)` starts at the ninth")
    elif block.kind is Kind.HEAP and size == WORD and 0 <= offset <= WORD * block.size:
        # The size may have been given in words, or be one word short.
        advice = tr(
            "sizes are in bytes, 8 for each word: this needs a block of {size:,}",
            size=offset + size,
        )
    raise Fault("out-of-bounds", message, advice, _where_allocated(block))


def _described(block: Block) -> str:
    """A block, as a message names it."""
    if block.is_string:  # which takes whole words
        return tr("a string that takes {size:,} bytes", size=block.size)
    return tr_plural("a block of {n:,} byte", "a block of {n:,} bytes", block.size)


def _assigned_word(block: Block, offset: int) -> int:
    """The word that holds the byte at an offset."""
    value = block.words[offset // WORD]
    if value is None:
        message = tr(
            "this reads word {index:,} of a block, which was never assigned", index=offset // WORD
        )
        advice = tr("`malloc` gives no first value, and `calloc` gives zeros")
        raise Fault("unassigned-read", message, advice, _where_allocated(block))
    return value
