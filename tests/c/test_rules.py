"""A rule lives in one place, and nothing is worked out for an error that is not shown."""

import re
from collections import defaultdict

import pytest

import cstar
from cstar.c.lowering import passes
from cstar.c.lowering.rewrite import Rewrite
from cstar.c.rules import review, rule
from cstar.c.syntax import tree
from cstar.checking.single_file import Settings, check_file
from cstar.diagnostics import catalog
from tests.support import ROOT, in_function
from tests.support.fix_trials import mended


def test_a_new_rule_needs_no_other_file(monkeypatch):
    rules = defaultdict(list, {kind: list(listed) for kind, listed in rule.RULES.items()})
    monkeypatch.setattr(rule, "RULES", rules)
    monkeypatch.setattr(review, "RULES", rules)

    def in_decimal(fixer, violation):
        digits = str(fixer.constant(violation.subject))
        return Rewrite([fixer.style.edit(*fixer.file.offsets(violation.subject), digits)])

    @rule.rule("no-octal", on=tree.Literal, fix=in_decimal)
    def octal(file, node):
        if re.fullmatch("0[0-7]+", node.text):
            yield rule.Problem(node, "this number is octal", "write it in decimal")

    assert mended(in_function("a = 010; a++;"), unsafe=False).text == in_function(
        "a = 8; a = a + 1;"
    )


def test_only_its_own_file_names_a_rules_code():
    codes = {one.code for listed in rule.RULES.values() for one in listed} | set(rule.TOKEN_FIXES)
    assert codes <= catalog.entries().keys()
    others = [*(ROOT / "cstar/c/lowering").rglob("*.py"), *(ROOT / "cstar/checking").glob("*.py")]
    for path in [*others, ROOT / "cstar/c/rules/review.py", ROOT / "cstar/c/fixes.py"]:
        assert not codes & set(re.findall(r'"([\w-]+)"', path.read_text("utf-8"))), path


def test_only_what_is_shown_is_lowered(tmp_path, monkeypatch):
    text = "".join(f"void f{n}(uint64_t a) {{ a++; }}\n" for n in range(500))
    (tmp_path / "a.c").write_text(text)
    lowered, lower = [], passes.run_all
    monkeypatch.setattr(passes, "run_all", lambda *given: lowered.append(1) or lower(*given))
    assert len(cstar.check(text, max_errors=5).diagnostics) == len(lowered) == 5
    outcome = check_file(str(tmp_path / "a.c"), Settings(max_errors=5, groups_repeats=True))
    assert (len(outcome.diagnostics), len(lowered)) == (500, 15)
    assert outcome.fix_counts == (10, 10, False)


@pytest.mark.parametrize("ending", ["", "\n", "\r\n\r\n", " // to do"])
def test_a_global_gets_no_fix_in_a_file_that_stops_at_the_start_of_main(ending):
    found = cstar.check("uint64_t n = 3;\nuint64_t main() {" + ending).diagnostics
    assert [one.code for one in found] == ["no-initializer", "unclosed-bracket"]
    assert not found[0].fixes
