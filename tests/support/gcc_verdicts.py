"""cstar's errors on the suites' C programs, held against gcc's."""

import re

import cstar
from cstar.source import Source
from cstar.syntax.dialects import DIALECTS
from tests.support import suites
from tests.support.programs import VOCABULARY
from tests.support.slips import slip
from tests.support.suites import gcc_errors, in_parallel

C_VOCABULARY = [
    *(word for word in VOCABULARY if word != "uint64_t"),
    *"int for do break ++ += && ! & ? : [ ]".split(),
]
STRICT = ("-std=c17", "-pedantic-errors")
NAME_ERROR = re.compile(r"undeclared|redeclar|redefinition|conflicting types|implicit declaration")


def mistakes(text, path):
    """The errors that are not departures from C★."""
    found = cstar.check(text, filename=str(path), max_errors=None).diagnostics
    return [d for d in found if d.severity == "error" and d.category != "subset"]


def judged(paths, options=("-std=gnu17", "-w")):
    """Each file's path and text, with gcc's errors."""
    texts = [path.read_text("utf-8", "replace") for path in paths]
    verdicts = in_parallel(
        lambda one: gcc_errors(one[1], one[0].parent, options), zip(paths, texts, strict=True)
    )
    return list(zip(paths, texts, verdicts, strict=True))


def false_errors(valid):
    """For each program that gcc compiles, the first error that says otherwise."""
    return [next(iter(mistakes(text, path)), None) for path, text in valid]


def missed(invalid):
    """For each program that gcc refuses, its first error if cstar has none within a line of it."""
    return [
        None
        if any(abs(d.line - line) <= 1 for d in mistakes(text, path))
        else f"{path}:{line}: {said}"
        for path, text, [(line, said), *_] in invalid
    ]


def invalid_programs(paths):
    """Those of chapters 1 to 9 that do not lex or parse, and those with a wrong name."""
    refused = [
        one for one in judged([p for p in paths if suites.chapter(p) <= 9], STRICT) if one[2]
    ]
    syntax = [one for one in refused if re.search("invalid_(lex|parse)", str(one[0]))]
    return syntax, [one for one in refused if one not in syntax and NAME_ERROR.search(one[2][0][1])]


def slips_in_c(valid, rng, number):
    """Programs with one token deleted, inserted or replaced that gcc refuses, with its errors."""
    found = []
    while len(found) < number:
        batch = []
        for path, text in rng.choices(valid, k=number - len(found)):
            tokens = [t for t in DIALECTS["tp"].lexer.scan(Source(text)) if t.text[:1] not in "#"]
            batch.append((path, slip(text, tokens, rng, C_VOCABULARY)))
        verdicts = in_parallel(lambda one: gcc_errors(one[1].text, one[0].parent), batch)
        found += [(*one, errors) for one, errors in zip(batch, verdicts, strict=True) if errors]
    return found
