"""What `check` and `compare` say of a student's grammar of C★."""

import pytest

from cstar import grammar
from cstar.grammar.analysis import sampling
from cstar.grammar.commands import handout, operands
from cstar.grammar.commands.language import Language
from tests.support import ROOT

CASES = ROOT / "tests/cases/grammars"
SPELT_OUT = (CASES / "style_spelt_out.grammar").read_text("utf-8")


def changed(old, new):
    assert old in SPELT_OUT
    return grammar.parse(SPELT_OUT.replace(old, new))


def bounded(head, item, items):
    """A list of at most so many items, with a non-terminal for each."""
    names = [head, *(f"More{count}" for count in range(1, items)), ""]
    return "\n".join(f"{names[at]} -> {item} {names[at + 1]} | eps" for at in range(items))


@pytest.mark.parametrize(
    ("head", "item", "items", "shown"),
    [
        ("As'", ", E", 4, "f(a, b, c, d, e •, g)"),
        ("Ps'", ", uint64_t St id", 3, "uint64_t d •, uint64_t e)"),
        ("Vs", ", St id", 2, "uint64_t a, b, c •, d;"),
        ("Is", "I", 5, "{ return; return; return; return; return; • return; }"),
    ],
)
def test_a_bounded_list_is_found_at_its_last_rule(head, item, items, shown):
    found = changed(f"{head} -> {item} {head} | eps", bounded(head, item, items))
    stop = grammar.compare(found).stop
    assert shown in stop.program and stop.rule == f"More{items - 1} -> {item} •"


@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        ("( As ) | eps", "( ) | ( E ) | ( E , E ) | ( E , E , E ) | eps", "c •, d"),
        ("#include string P | Ds", "H H H H H Ds\nH -> #include string | eps", "• #include"),
    ],
)
def test_a_list_that_is_bounded_in_one_place_or_by_options(old, new, shown):
    assert shown in grammar.compare(changed(old, new)).stop.program


@pytest.mark.parametrize(
    "rules",
    [
        "E -> F Fs\nFs -> Bin F Fs | eps",
        "E -> F Fs\nFs -> Next Fs | eps\nNext -> Bin F",
        "E -> F Fs\nFs -> Fs Bin F | eps",
        "E -> T | T + F Fs | T - F Fs\nFs -> Bin F Fs | eps",
    ],
)
def test_one_flat_list_of_operators_has_no_priorities(rules):
    found = changed("E  -> T E'", f"{rules}\nBin -> + | - | * | / | %")
    answer = grammar.compare(found)
    assert answer.same_language and "with no subtree for b / c" in answer.grouping.yours


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        ("| - F |", "| - E |", "F -> - E"),
        ("| - F |", "| - T |", "F -> - T"),
        ("St ) F", "St ) E", "G -> uint64_t St ) E"),
    ],
)
def test_an_operand_that_is_too_wide(old, new, rule):
    remedies = {each.terminal: each.remedy for each in grammar.check(changed(old, new)).conflicts}
    assert "The operand should be F" in remedies["*"] and f"({rule})" in remedies["*"]
    assert "operand" not in remedies["else"]


def test_no_operand_of_a_right_grammar_is_too_wide():
    styles = [path for path in CASES.glob("style_*") if path.suffix != ".toml"]
    for right in (*map(grammar.load, styles), grammar.builtin("tp"), grammar.builtin("figure1")):
        assert handout.is_of_c_star(right) and not operands.wide_operands(right)


@pytest.mark.parametrize(
    "names",
    [
        "SYM_STAR SYM_MODULO SYM_COMMA SYM_SEMI SYM_LPAR SYM_EQ SYM_NEQ SYM_LE SYM_GE",
        "etoile modulo virgule point_virgule lpar eqeq ne le ge",
    ],
)
def test_a_right_grammar_with_other_names_for_the_tokens(names):
    text = SPELT_OUT
    for sign, name in zip("* % , ; ( == != <= >=".split(), names.split(), strict=True):
        text = text.replace(f" {sign} ", f" {name} ").replace(f" {sign}\n", f" {name}\n")
    found = grammar.parse(text)
    assert set(names.split()) <= set(found.terminals)
    assert grammar.compare(found).sentence is None


@pytest.mark.parametrize(
    ("word", "kind"),
    [
        *((word, "SYM_ASTERISK") for word in ("star", "SYM_MUL")),
        *((word, "SYM_CHAR") for word in ("car", "carac")),
        *((word, "SYM_INTEGER") for word in ("cst", "cste", "constante", "nbr")),
        ("texte", "SYM_STRING"),
        ("FDF", "SYM_EOF"),
        ("≤", "SYM_LEQ"),
        ("≥", "SYM_GEQ"),
        ("≠", "SYM_NOTEQ"),
        *((word, None) for word in ("egal", "fin", "sizeof")),
    ],
)
def test_a_name_is_known_if_it_can_mean_one_token_of_c_star(word, kind):
    assert handout.token_named(word) == kind


def test_the_manual_lists_the_other_names():
    page = (ROOT / "spec/grammar-tools.md").read_text("utf-8")
    listed = page.split("| token | other names |")[1].split("\n\n")[0].replace("`", " ").split()
    assert set(" ".join(handout._OTHER_NAMES.values()).split()) - set(listed) == {"uint64_t"}


@pytest.mark.parametrize(
    ("old", "new", "unknown", "lacking", "said"),
    [
        ("char", "lettre", ["lettre"], ["SYM_CHAR"], "Is `lettre` your name for a character"),
        ("P  ->", "S -> P fin\nP ->", ["fin"], [], "your name for the end of the file?"),
        ("== | !=", "egal | diff", ["diff", "egal"], ["SYM_EQUALITY", "SYM_NOTEQ"], "(`!=`)"),
        ("-> E Op E", "-> E Comparison E", ["Comparison"], [], "give it a rule"),
    ],
)
def test_compare_leads_with_terminals_that_are_no_token(old, new, unknown, lacking, said):
    answer = grammar.compare(changed(old, new))
    assert (answer.unknown_terminals, answer.lacking_tokens) == (unknown, lacking)
    assert said in " ".join(answer.render().split("\n\n")[0].split())


def test_two_named_grammars_have_no_unknown_terminals():
    answer = grammar.compare(grammar.parse("S -> a"), grammar.parse("S -> b"))
    assert answer.unknown_terminals == answer.lacking_tokens == []
    assert "Terminals that only <grammar> has: a" in answer.render()


def test_a_small_grammar_with_the_same_tokens_is_not_c_star():
    found = grammar.parse("S -> if ( id ) S | if ( id ) S else S | return ;")
    assert not handout.is_of_c_star(found)
    assert "if ( id )" in grammar.check(found).render()


def test_check_shows_c_and_puts_unresolved_conflicts_first():
    checked = grammar.check(grammar.load(CASES / "minus_expression.grammar"))
    told = " ".join(checked.render().split())
    assert "void f() return - a • +" in told and "two trees: void f() return - a * b;" in told
    assert [bool(each.preferred) for each in checked.conflicts] == [False] * 5 + [True]
    assert checked.data()["ambiguous_sentence"][0] == "SYM_VOID"


def test_a_lost_sentence_is_shown_as_c():
    found = grammar.parse(SPELT_OUT + "%prefer I' -> eps")
    assert "return; else return;" in grammar.check(found).summary
    assert "return; else return;" in grammar.report(found)


def test_the_quick_parser_agrees_with_earleys():
    language = Language(grammar.builtin("tp"), max_length=0)
    for sentence in sorted(sampling.varied(grammar.builtin("figure1"), number=10))[::3]:
        for tried in (sentence, sentence[:-2] + sentence[-1:]):
            assert language.accepts(tried) == language.chart(tried).accepted


def test_tidy_pairs_each_word_with_the_one_before():
    assert handout.tidy(["", "f", "", "(", "a", ",", "b", ")", ";"]) == "f(a, b);"
    assert handout.tidy(["a", ",;"]) == "a ,;"


@pytest.mark.parametrize(
    ("preference", "action"), [("", "add this line"), ("%prefer I' -> eps", "the only %prefer")]
)
def test_the_dangling_else_is_named_with_its_preference(preference, action):
    checked, line = grammar.check(grammar.parse(SPELT_OUT + preference)), "%prefer I' -> else I"
    (conflict,) = checked.conflicts
    assert "dangling else" in conflict.remedy and action in conflict.remedy
    assert conflict.remedy.endswith(line) and line in checked.render().splitlines()
    assert not checked.ok and grammar.check(grammar.parse(SPELT_OUT + line)).ok


def test_no_other_cell_is_the_dangling_else():
    verdict = grammar.check(changed("| - F |", "| - E |")).verdict
    cells = [*verdict.conflicts, ("I", "else")]
    assert [cell for cell in cells if handout.is_dangling_else(verdict, *cell)] == [("I'", "else")]


def test_the_preference_for_an_optional_else_can_be_added():
    text = (CASES / "style_wirth.ebnf").read_text("utf-8")
    line = "%prefer statement_opt -> else statement"
    assert line in grammar.check(grammar.parse(text, ebnf=True)).render().splitlines()
    found = grammar.parse(text + line, ebnf=True)
    assert [f"%prefer {rule}" for rule in found.preferred] == [line]
