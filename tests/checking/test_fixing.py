"""Fixing in rounds, and what `check` says of the fixes."""

from cstar import pipeline
from cstar.checking import fixing
from cstar.checking.single_file import Settings, check_file
from cstar.diagnostics.record import Diagnostic, Edit, Fix, Span
from cstar.source import Source
from tests.support import run


def test_a_round_that_brings_a_mistake_is_dropped():
    def diagnose(text):
        span = Span.of(Source(text), 0, 1)
        fix = Fix("", (Edit(span, {"a": "b", "b": "c", "c": "c"}[text]),), True)
        return [
            Diagnostic.at(span, "x", text, fix, category="meaning" if text == "c" else "subset")
        ]

    text, _, refused, _ = fixing.mend("a", diagnose("a"), diagnose, unsafe=False)
    assert (text, refused.message) == ("b", "c")


def test_the_last_line_says_what_each_flag_would_mend(tmp_path):
    (tmp_path / "a.c").write_text("int f(int n) {\n  n++;\n  goto end;\nend:\n  return n;\n}\n")
    last = run("check", "a.c", cwd=tmp_path).stderr.splitlines()[-1]
    assert last == "`--fix` would mend 1 error; `--fix --unsafe-fixes` would mend 3 errors"
    lines = run("check", "--fix", "--unsafe-fixes", "a.c", cwd=tmp_path).stderr.splitlines()
    assert (lines[0], "would mend" in lines[-1]) == ("a.c: fixed 3 problems", False)
    assert run("check", "--unsafe-fixes", "a.c", cwd=tmp_path).returncode == 2


def test_the_report_does_not_examine_the_fixed_text_again(tmp_path, monkeypatch):
    examined, examine = [], pipeline.examine

    def spy(source, *arguments, **options):
        examined.append(source.text)
        return examine(source, *arguments, **options)

    monkeypatch.setattr(pipeline, "examine", spy)
    (tmp_path / "a.c").write_bytes(b"uint64_t a")
    assert check_file(str(tmp_path / "a.c"), Settings(fixing="save")).fixed == 1
    assert examined == ["uint64_t a", "uint64_t a;"]
