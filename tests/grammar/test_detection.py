"""Each guess at a file's notation, on a text where it applies and on one where it does not."""

import pytest

from cstar.grammar.formats import comments, tool_files
from cstar.grammar.formats.detection import (
    brackets,
    empty_word,
    glue,
    named_terminals,
    operators,
    start_symbol,
    terminators,
)
from cstar.grammar.formats.detection.glue import Glued, Setting
from cstar.grammar.formats.detection.hypothesis import Hypothesis
from cstar.grammar.formats.grammar_file import GrammarFile, Token, TokenizedRule
from cstar.grammar.formats.rule_splitter import RuleSplitter
from cstar.source import Source

ALONE_IN_A_TIGHT_FILE = Setting(is_alone=True, uses_spaces=False)
ALONE_IN_A_SPACED_FILE = Setting(is_alone=True, uses_spaces=True)
AMONG_OTHERS = Setting(is_alone=False, uses_spaces=True)


def plain(text):
    file = GrammarFile(Source(text, "<grammar>"))
    return Hypothesis(file, RuleSplitter(file).split(), "plain")


def strict(text):
    return plain(text).assuming(operators="strict")


def loose(text):
    return plain(text).assuming(operators="loose")


def wirth(text):
    return strict(text).assuming(has_brackets=True)


def glued(text):
    return plain(text).assuming(glue="symbols")


def texts(tokens):
    return [token.text for token in tokens]


def test_a_mark_ends_every_rule():
    assert terminators.ends_every_rule(plain("S -> A a .\nA -> b ."), ".")
    assert not terminators.ends_every_rule(plain("S -> A a .\nA -> b"), ".")


@pytest.mark.parametrize("text", ["S -> a ;", "S -> A ; A ;\nA -> b ;"])
def test_a_terminator_takes_more_proof_with_a_plain_arrow(text):
    assert terminators.ends_every_rule(plain(text.replace("->", ":")), ";")
    assert not terminators.ends_every_rule(plain(text), ";")


def test_a_mark_ends_most_rules():
    assert terminators.ends_most_rules(plain("S -> A ;\nA -> B ;\nB -> C ;\nC -> c"), ";")
    assert not terminators.ends_most_rules(plain("S -> A ;\nA -> B ;\nB -> c"), ";")
    assert not terminators.ends_most_rules(plain("S -> a ; b ;"), ";")


def test_needless_quotes():
    assert named_terminals.has_needless_quotes(strict("S -> 'a'"))
    assert not named_terminals.has_needless_quotes(strict("S -> '|' 'S' '#' 'a b' a"))


def test_bare_signs():
    assert named_terminals.has_bare_signs(strict("S -> 'a' = b"))
    assert not named_terminals.has_bare_signs(strict("S -> '=' end-if * <b>"))


def test_a_file_names_its_terminals():
    assert named_terminals.names_its_terminals(strict("S -> SYM_A *"))
    assert named_terminals.names_its_terminals(strict("S -> 'a' *"))
    assert not named_terminals.names_its_terminals(strict("S -> a *"))
    assert not named_terminals.names_its_terminals(strict("S -> SYM_A = 'a' *"))


def test_brackets_pair_up():
    assert brackets.brackets_pair_up(wirth("S -> a [ b { c } ]"))
    for text in ("S -> a", "S -> a [ b", "S -> a [ ]", "S -> [ a }", "S -> [ | ]"):
        assert not brackets.brackets_pair_up(wirth(text))


def test_brackets_repeat_what_precedes():
    assert brackets.repeats_what_precedes(wirth("L -> x { , x }"))
    assert not brackets.repeats_what_precedes(wirth("E -> E [ E ]"))


def test_brackets_enclose_a_choice():
    assert brackets.encloses_a_choice(wirth("S -> [ a | b ]"))
    assert not brackets.encloses_a_choice(wirth("S -> [ a ] | b"))


def test_brackets_are_the_only_signs():
    assert brackets.has_no_other_signs(wirth("S -> a [ b ]"))
    assert not brackets.has_no_other_signs(wirth("S -> a [ b ] ;"))
    assert not brackets.has_no_other_signs(wirth("S -> { a* }"))


def test_likely_operators():
    assert texts(operators.likely_operators(loose("L -> x (sep x)*"))) == ["(", "*"]
    assert not operators.likely_operators(loose("E -> ( E ) * E | E+E"))


def test_final_suffixes():
    assert texts(operators.final_suffixes(strict("S -> 'a' * | 'b'"))) == ["*"]
    assert not operators.final_suffixes(strict("S -> 'a' * 'b' | +"))


def test_question_marks_in_nonterminals():
    def applies(text):
        return operators.are_in_nonterminals(plain(text), operators.likely_operators(loose(text)))

    assert applies("S -> b? else?\nelse? -> a")
    assert not applies("S -> b* else?\nelse? -> a")
    assert not applies("S -> b?")


def test_question_marks_in_terminals():
    def applies(text):
        return operators.are_in_terminals(plain(text), operators.likely_operators(loose(text)))

    assert applies("S -> a null?")
    assert not applies("S -> a S?")


def test_a_possible_option():
    assert operators.possible_option(plain("S -> a b?")).text == "b?"
    assert operators.possible_option(plain("S -> b? else?\nelse? -> a")) is None


def test_a_needless_parenthesis():
    assert operators.needless_parenthesis(strict("E -> ( E ) | n")).start == len("E -> ")
    assert operators.needless_parenthesis(strict("E -> ( E )* | '(' E ')' | ( n )")) is None


def test_signs_join_symbols():
    hypothesis = glued("E -> x")
    assert glue.signs_join_symbols(hypothesis, "E+x") and glue.signs_join_symbols(hypothesis, "a|b")
    assert not glue.signs_join_symbols(hypothesis, "i++")


def test_a_compound_name():
    assert all(map(glue.is_compound_name, ["end-if", "a?", "<a>"]))
    assert not glue.is_compound_name("E-T")


def test_a_nonterminal_inside_a_word():
    assert glue.has_nonterminal_inside(glued("S -> x"), "aSb")
    assert not glue.has_nonterminal_inside(glued("S -> x"), "aTb")


@pytest.mark.parametrize(
    ("text", "word", "setting", "verdict"),
    [
        ("S -> Sab | c", "Sab", ALONE_IN_A_TIGHT_FILE, Glued.YES),
        ("S -> Sab | a S b", "Sab", ALONE_IN_A_SPACED_FILE, Glued.YES),
        ("S -> Set x", "Set", AMONG_OTHERS, Glued.MAYBE),
        ("S -> Skip | a S", "Skip", ALONE_IN_A_SPACED_FILE, Glued.NO),
        ("S -> Start", "Start", ALONE_IN_A_TIGHT_FILE, Glued.NO),
    ],
)
def test_a_capitalised_word(text, word, setting, verdict):
    assert glue.judge_capitalised_word(glued(text), word, setting) is verdict


@pytest.mark.parametrize(
    ("word", "setting", "verdict"),
    [
        ("IF", ALONE_IN_A_TIGHT_FILE, Glued.YES),
        ("AB", ALONE_IN_A_SPACED_FILE, Glued.YES),
        ("IF", ALONE_IN_A_SPACED_FILE, Glued.MAYBE),
        ("AB", AMONG_OTHERS, Glued.MAYBE),
    ],
)
def test_a_possible_keyword(word, setting, verdict):
    assert glue.judge_possible_keyword(word, setting) is verdict


def test_one_letter_terminals():
    assert glue.has_one_letter_terminals(glued("S -> x"), Token("aSb", 0))
    assert not glue.has_one_letter_terminals(glued("S -> x"), Token("S+idS", 0))


def test_lone_empties():
    def empties(text):
        hypothesis = plain(text)
        return list(empty_word.lone_empties(hypothesis.right_sides, hypothesis.heads))

    assert empties("S -> a S | λ") == ["λ"]
    assert not empties("T -> λ x T | λ")
    assert not empties("S -> vide\nvide -> a")


def test_a_later_start_symbol():
    def start(text):
        hypothesis = plain(text)
        heads = [rule.head for rule in hypothesis.rules]
        return start_symbol.likely_start(list(map(TokenizedRule, heads, hypothesis.right_sides)))

    assert start("digit = 0\nnumber = digit\nsum = number + number").text == "sum"
    assert start("sum = number + number\ndigit = 0\nnumber = digit") is None


def test_a_line_of_c_comment():
    assert comments.has_c_comment_line("// sums\nE -> n")
    assert not comments.has_c_comment_line("E -> E // n")


def test_iso_comments():
    assert comments.looks_like_iso_ebnf("s = a ; (* b *)")
    assert not comments.looks_like_iso_ebnf("s -> a (* b *)")


def test_rules_with_colons():
    assert tool_files.has_colon_rules("e : t ;")
    assert not tool_files.has_colon_rules("e ::= t")


def test_yacc_actions():
    assert tool_files.has_yacc_actions("e : t { $$ = $1; } ;")
    assert not tool_files.has_yacc_actions("e : t { t } ;")


def test_antlr_labels():
    assert tool_files.has_antlr_labels("e : a=ID ;")
    assert not tool_files.has_antlr_labels("e : a = ID ;")
