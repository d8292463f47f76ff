"""The functions that a program may call without defining them: some of C's, and selfie's."""

import os
from collections.abc import Callable
from contextlib import suppress
from io import BufferedIOBase
from typing import NamedTuple

from cstar.limits import MAX_HEAP_BYTES
from cstar.running import formats
from cstar.running.formats import EOF
from cstar.running.memory import MASK, Memory, in_whole_words
from cstar.semantics.meanings import Meaning

_FAILED = MASK  # the -1 of a system call

# Each is a method of Library, whose parameters say how many arguments it takes.
C_FUNCTIONS = "malloc calloc free exit getchar putchar puts printf scanf open read write".split()
FUNCTIONS = (*C_FUNCTIONS, "zalloc")
HEAP_FUNCTIONS = ("malloc", "calloc", "zalloc", "free")
# The macros of the standard headers that a program may use.
CONSTANTS = {
    "NULL": 0,
    "EOF": EOF,
    "EXIT_SUCCESS": 0,
    "EXIT_FAILURE": 1,
    "UINT64_MAX": MASK,
    "false": 0,
    "true": 1,
}

# The flags of `open` have the values of Linux, whatever the machine.
_OPEN_FLAGS = {
    0o1: os.O_WRONLY,
    0o2: os.O_RDWR,
    0o100: os.O_CREAT,
    0o200: os.O_EXCL,
    0o1000: os.O_TRUNC,
    0o2000: os.O_APPEND,
}
_STDIN, _STDOUT, _STDERR, _FIRST_FILE = range(4)


class Streams(NamedTuple):
    """A program's standard input, and the functions that take what it writes."""

    stdin: BufferedIOBase
    write_output: Callable[[bytes], object]
    write_error: Callable[[bytes], object]


class Exit(Exception):
    """The program has called `exit`."""

    def __init__(self, status: int) -> None:
        super().__init__(status)
        self.status = status


class Library:
    """The functions, for one run. Each takes words, and gives a word or nothing."""

    def __init__(self, memory: Memory, streams: Streams, meaning: Meaning) -> None:
        self._memory, self._streams, self._meaning = memory, streams, meaning
        self._input = formats.Input(streams.stdin)
        self._empty_block = 0  # its address, once `zalloc(0)` has been called
        self._files: dict[int, int] = {}  # the system's descriptor, for each of the program's

    def close_files(self) -> None:
        """Close what the program has opened."""
        while self._files:
            os.close(self._files.popitem()[1])

    def malloc(self, size: int) -> int:
        if self._meaning.blocks_are_zeroed_words:
            return self.zalloc(size)
        return self._memory.allocate(size, zeroed=False)

    def calloc(self, count: int, size: int) -> int:
        return self._memory.allocate(count * size, zeroed=True)

    def zalloc(self, size: int) -> int:
        """selfie's allocator gives whole words of zeros."""
        if size > 0:
            return self._memory.allocate(in_whole_words(size), zeroed=True)
        # mipster gives the same address twice, by which selfie.c knows that it is emulated.
        if self._empty_block == 0:
            self._empty_block = self._memory.allocate(0, zeroed=True)
        return self._empty_block

    def free(self, pointer: int) -> None:
        if pointer not in (0, self._empty_block):
            self._memory.free(pointer)

    def exit(self, status: int) -> None:
        raise Exit(status)

    def getchar(self) -> int:
        byte = self._input.read(1)
        return ord(byte) if byte else EOF

    def putchar(self, code: int) -> int:
        self._streams.write_output(bytes([code % 256]))
        return code % 256

    def puts(self, string: int) -> int:
        return self._print(self._memory.text(string) + b"\n")

    def printf(self, form: int, *values: int) -> int:
        return self._print(formats.formatted(self._memory.text(form), iter(values), self._memory))

    def scanf(self, form: int, *pointers: int) -> int:
        return formats.scan(self._memory.text(form), iter(pointers), self._input, self._memory)

    def _print(self, data: bytes) -> int:
        self._streams.write_output(data)
        return len(data)

    def open(self, path: int, flags: int, mode: int = 0) -> int:
        own_flags = getattr(os, "O_BINARY", 0)  # without which Windows changes the line ends
        for bit, own_bit in _OPEN_FLAGS.items():
            if flags & bit:
                own_flags |= own_bit
        try:
            opened = os.open(self._memory.text(path), own_flags, mode & 0o777)
        except (OSError, ValueError):
            return _FAILED
        descriptor = _FIRST_FILE + len(self._files)
        self._files[descriptor] = opened
        return descriptor

    def read(self, descriptor: int, buffer: int, size: int) -> int:
        size = min(size, MAX_HEAP_BYTES)  # no block holds more
        data = None
        if descriptor == _STDIN:
            data = self._input.read(size)
        elif descriptor in self._files:
            with suppress(OSError):
                data = os.read(self._files[descriptor], size)
        if data is None:
            return _FAILED
        self._memory.write(buffer, data)
        return len(data)

    def write(self, descriptor: int, buffer: int, size: int) -> int:
        data = self._memory.read(buffer, size)
        if descriptor == _STDOUT:
            return self._print(data)
        if descriptor == _STDERR:
            self._streams.write_error(data)
            return len(data)
        if descriptor in self._files:
            with suppress(OSError):
                return os.write(self._files[descriptor], data)
        return _FAILED
