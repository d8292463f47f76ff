"""Trials of the fixes on C programs, with gcc's binary before and after as the judge."""

import re
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import cstar
from cstar.checking import fixing
from cstar.source import Source
from cstar.syntax.dialects import DIALECTS
from tests.support import ROOT, suites
from tests.support.c_programs import OTHER_TYPES, CGenerator, OpaqueGenerator
from tests.support.suites import result_of

_COMMENTS = re.compile(r""""(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|(//.*|/\*[\s\S]*?\*/)""")
_SUPPORT = ROOT / "tests" / "support"
_BUILDS = ([], ["-ftrivial-auto-var-init=pattern"])  # the second shows a variable that is half set


class Trial(NamedTuple):
    name: str
    is_changed: bool
    is_cstar: bool
    harm: str | None


def mended(text, *, unsafe, filename="<string>", dialect="tp"):
    def diagnose(text):
        return cstar.check(text, dialect=dialect, filename=filename, max_errors=None).diagnostics

    return fixing.mend(text, diagnose(text), diagnose, unsafe=unsafe)


def comments(text):
    return Counter(" ".join(found.split()) for found in _COMMENTS.findall(text) if found)


def _results_afresh(text, beside, options, inputs):
    return [result_of(text, beside, [*options, *more], inputs) for more in _BUILDS]


_results = lru_cache(_results_afresh)  # two trials of one program build the same texts


def trial(name, text, *, unsafe, beside=".", options=(), inputs=("",), fix_first=False):
    """None if gcc does not compile the program as it is, or if its result varies."""
    setting = beside, tuple(options), tuple(inputs)
    before = _results(text, *setting)
    if None in before:
        return None
    start = mended(text, unsafe=False, filename=name).text if fix_first else text
    new, left, refused, _ = mended(start, unsafe=unsafe, filename=name)
    differs = new != text and _results(new, *setting) != before
    if differs and any(_results_afresh(text, *setting) != before for _ in range(5)):
        return None  # as when it prints an address
    harms = {
        "its result changed": differs,
        "a comment was lost": not comments(new) >= comments(text),
        "a second run changes it": mended(new, unsafe=unsafe, filename=name).text != new,
        f"the guard stopped a round: {refused}": refused,
    }
    harm = next((what for what, happened in harms.items() if happened), None)
    return Trial(name, new != text, all(found.severity != "error" for found in left), harm)


def as_it_is(path):
    return trial(str(path), path.read_text("utf-8", "replace"), unsafe=False, beside=path.parent)


def is_in_scope(path):
    """Valid, of chapters 1 to 9, with no `goto` and bit operators only before a number."""
    if suites.chapter(path) > 9 or "valid" not in path.parts:
        return False
    texts = DIALECTS["tp"].lexer.scan(Source(path.read_text("utf-8"))).texts
    bits = (i for i, text in enumerate(texts) if re.fullmatch(r"(<<|>>|[&|^])=?", text))
    return "goto" not in texts and all(texts[i + 1].isdigit() for i in bits)


def in_words(path):
    """`main` stays an `int`: as a `uint64_t` that falls off its end, it would have no result."""
    text = "#include <stdint.h>\n" + re.sub(
        r"\bint\b(?! main\b)", "uint64_t", path.read_text("utf-8")
    )
    return trial(str(path), text, unsafe=True, beside=path.parent)


def generated(seed, *, has_other_types):
    text = CGenerator(seed, tuple(OTHER_TYPES) if has_other_types else ("uint64_t",)).program()
    found = trial(f"seed {seed}", text, unsafe=not has_other_types, options=["-fwrapv"])
    assert found is not None, text
    return found


def generated_with_opaque_forms(seed):
    text = OpaqueGenerator(seed).program()
    name = str(_SUPPORT / f"seed {seed}")
    found = trial(name, text, unsafe=False, beside=_SUPPORT, options=["-fwrapv"])
    assert found is not None, text
    return found


def beginners(half):
    return sorted((ROOT / "tests" / "cases" / "beginners" / half).glob("*.c"))


def on_its_inputs(path, *, fix_first=False):
    """A beginner's program, whose first lines give the inputs to run it on."""
    text = path.read_text("utf-8")
    inputs = [f"{line}\n" for line in re.findall(r"(?m)^// input:(.*)", text)]
    return trial(str(path), text, unsafe=True, inputs=inputs, fix_first=fix_first)
