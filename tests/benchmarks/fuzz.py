"""Coverage-guided fuzzing: `python -m tests.benchmarks.fuzz TARGET -max_total_time=60`.

It needs `pip install atheris`. An input that it finds belongs in the tests.
"""

import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["cstar"]):
    import cstar
    from cstar import grammar
    from cstar.ast.literals import SPLICE
    from cstar.checking import fixing
    from cstar.diagnostics import catalog, render
    from cstar.grammar.formats.notations import NOTATIONS
    from cstar.source import NotTextError, Source, decode
    from tests.c.test_slips import assert_sound
    from tests.grammar.test_notations import SPELLINGS

    # These load the modules that the product imports late, so that they are instrumented too.
    cstar.check("int a; @")
    cstar.to_source(cstar.from_json(cstar.to_json(cstar.parse(""))))


def lexer(data):
    with suppress(NotTextError, cstar.CStarError):
        decoded = decode(data)
        assert decoded.encode(decoded.text) == data
        for token in cstar.tokenize(decoded.text, dialect=("tp", "selfie")[len(data) % 2]):
            written = decoded.text[token.start : token.end]
            assert token.text in (written, SPLICE.sub("", written))


def parser(data):
    text, dialect = data.decode("utf-8", "replace"), ("tp", "selfie")[len(data) % 2]
    assert_sound(text, dialect)
    result = cstar.check(text, dialect=dialect)
    for found in result.diagnostics:
        render.human(found, Source(text), render.Style())
    fixing.apply(text, [fix for found in result.diagnostics for fix in found.fixes])
    cstar.parse(cstar.to_source(result.program), dialect=dialect)


def from_json(data):
    with suppress(cstar.CStarError):
        tree = cstar.from_json(data)
        cstar.to_source(tree)
        assert cstar.from_json(cstar.to_json(tree)) == tree


def grammars(data):
    notation = [None, None, None, *NOTATIONS][len(data) % (len(NOTATIONS) + 3)]
    with suppress(cstar.CStarError):
        found = grammar.parse(data.decode("utf-8", "replace"), notation=notation)
        again = grammar.parse(str(found))
        assert {rule[1:] for rule in again.rules} == {rule[1:] for rule in found.rules}


def seeds(target):
    if target is grammars:
        yield from (text for text, _, _ in SPELLINGS)
        return
    for entry in catalog.entries().values():
        if target is from_json:
            yield cstar.to_json(cstar.parse(entry.right, dialect=entry.dialect), positions=False)
        else:
            yield entry.wrong


if __name__ == "__main__":
    target = {f.__name__: f for f in (lexer, parser, from_json, grammars)}[sys.argv.pop(1)]
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(seeds(target)):
            Path(corpus, str(number)).write_text(seed, "utf-8")
        atheris.Setup([*sys.argv, corpus], target)
        atheris.Fuzz()
