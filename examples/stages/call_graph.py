"""Who calls whom, for Graphviz: `python examples/stages/call_graph.py examples/recursion.c`."""

import argparse
import sys
from collections.abc import Sequence

import cstar
from cstar.ast import Call, Function, Program, walk


def call_graph(program: Program) -> dict[str, list[str]]:
    """For each function that has a body, those that it calls, in the order of the first calls."""
    return {
        node.name: list(dict.fromkeys(call.name for call in walk(node) if isinstance(call, Call)))
        for node in program.declarations
        if isinstance(node, Function) and node.body
    }


def as_dot(graph: dict[str, list[str]]) -> str:
    """A function defined elsewhere is dashed. Names are quoted, as `node` is a keyword."""
    outside = dict.fromkeys(
        name for callees in graph.values() for name in callees if name not in graph
    )
    lines = [f'"{name}";' for name in graph] + [f'"{name}" [style=dashed];' for name in outside]
    lines += [f'"{caller}" -> "{callee}";' for caller in graph for callee in graph[caller]]
    return "digraph calls {\n" + "".join(f"  {line}\n" for line in lines) + "}"


def main(path: str, dialect: str = "tp", prelude: Sequence[str] = ()) -> None:
    graph: dict[str, list[str]] = {}
    for file in prelude:
        graph |= call_graph(cstar.parse_file(file, dialect=dialect))
    graph.pop("main", None)  # a prelude gives all its functions but this one
    graph |= call_graph(cstar.parse_file(path, dialect=dialect))
    print(as_dot(graph))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Print who calls whom, for Graphviz.")
    parser.add_argument("path", metavar="FILE")
    parser.add_argument("dialect", nargs="?", default=argparse.SUPPRESS, help="tp or selfie")
    parser.add_argument("--dialect", default="tp", help="the same, as `cstar` takes it")
    parser.add_argument("--prelude", action="append", default=[], metavar="FILE")
    try:
        main(**vars(parser.parse_intermixed_args()))
    except (OSError, ValueError) as error:
        sys.exit(str(error))
