"""The dump that is enough to run a program: typed, and with the code of its headers."""

from cstar.ast import Node, Program, json_writer
from cstar.semantics.symbols import Analysis


def write(program: Program, analysis: Analysis, *, positions: bool, indent: bool) -> str:
    """A typed dump that starts with the code of the headers, each declaration with its file."""
    included = analysis._included
    files = {id(node): file.name for file in included.files for node in file.declarations()}
    files |= {id(node): analysis._main_source.name for node in program.declarations}

    def annotate(node: Node) -> dict[str, object]:
        found = analysis.annotations(node)
        if id(node) in files:
            found["file"] = files[id(node)]
        return found

    whole = included.joined_to(program)
    return json_writer.write(whole, positions=positions, indent=indent, annotate=annotate)
