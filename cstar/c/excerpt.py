"""The part of a refused file that recovery must read: what failed, and what that depends on."""

from typing import NamedTuple

from cstar.syntax.pieces import Piece, Pieces
from cstar.syntax.tokens import Tokens


class Excerpt(NamedTuple):
    """Some of a file's tokens, and the pieces that are left out of them."""

    stream: Tokens
    left_out: list[Piece]
    # Recovery must take these as they stand, or its reading may go on past them.
    borders: list[Piece]


def excerpt(pieces: Pieces) -> Excerpt | None:
    """None if there is nothing to leave out, or if a directive or a splice may reach further."""
    whole, found, failed = pieces.tokens, pieces.found, pieces.gaps
    words = {text for start, stop, _ in failed for text in whole.texts[start:stop]}
    if whole.written is not whole.texts or any(word[0] == "#" for word in words):
        return None
    borders = {i for _, _, at in failed for i in (at - 1, at) if 0 <= i < len(found)}
    left_out = [
        piece
        for index, piece in enumerate(found)
        if index and index not in borders and not any(node.name in words for node in piece.nodes)
    ]
    if not left_out:
        return None
    stream, done = Tokens(whole.source, [], [], []), 0
    for first, stop, _ in (*left_out, Piece(len(whole), 0, [])):
        if done < first:
            stream.kinds += whole.kinds[done:first]
            stream.texts += whole.texts[done:first]
            stream.ends += whole.ends[done:first]
        done = stop
    return Excerpt(stream, left_out, [found[index] for index in borders])
