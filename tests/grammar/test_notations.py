"""Grammars as people write them: what is read, what is guessed, and what keeps its meaning."""

import random
from contextlib import suppress

import pytest

import cstar
from cstar import grammar
from tests.support import ROOT, needs_selfie, run, selfie_root
from tests.support.effort import amount

SUMS = "E -> E + T | T\nT -> ( E ) | id"
TAIL = "E -> T E'\nE' -> + T E' | ε\nT -> id"
LIST = "S -> a S | ε"

# How it is written; the same in the plain notation or in EBNF; whether reading it is a guess.
SPELLINGS = [
    ("E -> E+T | T\nT -> (E) | id", SUMS, True),
    ("E->E+T|T\nT->(E)|id", SUMS, True),
    ("E → TE'\nE' → +TE' | ε\nT → id", TAIL, True),
    ("E -> T E’\nE' -> + T E′ | ε\nT -> id", TAIL, False),
    ("S -> aSb | ab", "S -> a S b | a b", True),
    (
        "S → AB | Da\nA → aAb | ε\nB → bB\nD → d",
        "S -> A B | D a\nA -> a A b |\nB -> b B\nD -> d",
        True,
    ),
    ("S -> 0S1 | 01", "S -> 0 S 1 | 0 1", True),
    ("S->a S|ε", LIST, True),
    (
        "<l> ::= <l><an item>|<an item>\n<an item>::=x",
        "<l> -> <l> <an_item> | <an_item>\n<an_item> -> x",
        False,
    ),
    ("E : E + T | T\nT : ( E ) | id", SUMS, False),
    ("E = E + T | T ;\nT = ( E ) | id ;", SUMS, False),
    ("E := E + T | T\nT := ( E ) | id", SUMS, False),
    ("E --> E + T | T\nT --> ( E ) | id", SUMS, False),
    ("E => E + T | T\nT => ( E ) | id", SUMS, False),
    *((f"S -> a S | {empty}", LIST, True) for empty in ("λ", "Λ", "ɛ", "vide", "\\epsilon", "#")),
    *((f"S -> a S | {empty}", LIST, False) for empty in ("%empty", "''", '""')),
    ("S -> # | x S y", "S -> ε | x S y", True),
    ("S -> A a .\nA -> a | .", "S -> A a\nA -> a | ε", True),
    ("S -> A a. A -> a.\nA -> .", "S -> A a\nA -> a | ε", True),
    ("S -> A a ;\nA -> a\n  | b ;", "S -> A a\nA -> a | b", True),
    ("// a list\nS -> a S // more\n | /* empty */", LIST, False),
    ("S -> a S | /* empty */", LIST, True),
    ("S -> a S | ε // the end of it", LIST, True),
    ("Z -> S $\nS -> a S | ε", "Z -> S\n" + LIST, False),
    ("Z -> S #\nS -> a S | ε", "Z -> S\n" + LIST, False),
    ("Z -> S#\nS -> aS | ε", "Z -> S\n" + LIST, True),
    ("(1)\tS\t→\ta S\n(2)\t\t→\tε", LIST, False),
    ("1. S -> a S\n2. S -> ε", LIST, False),
    ("S -> a suite ?\nsuite ? -> b | ε", "S -> a suite?\nsuite? -> b | ε", False),
    ("S -> a S |\n  b", "S -> a S | b", False),
    ("L -> x (sep x)*", "%notation ebnf\nL -> x (sep x)*", True),
    (
        "E -> T ( + T) *\nT -> ( E ) | id",
        "%notation ebnf\nE -> T ('+' T)*\nT -> '(' E ')' | id",
        True,
    ),
    ("B -> { S* }\nS -> s ;", "%notation ebnf\nB -> { S* }\nS -> s ;", True),
    ("L -> x { , x }", "%notation ebnf\nL -> x (, x)*", True),
    ('S ::= [ "a" ] "a" { "b" }', "%notation ebnf\nS -> a? a b*", True),
    ('s = "a" , { "," , "a" } ; (* ISO *)', "%notation ebnf\ns -> a (, a)*", False),
    ('d = "0" | ... | "3" .', "d -> 0 | 1 | 2 | 3", False),
    (
        "s : label ID '=' e\n  | label 'return' e\n  ;\nlabel : ( ID ':')* ;",
        "%notation ebnf\ns -> label ID = e | label return e\nlabel -> (ID :)*",
        False,
    ),
    (
        "e\n  : e '+' t { $$ = $1 + $3; }\n  | t\n  ;\nt : NUM | '\\'' ;",
        'e -> e + t | t\nt -> NUM | "\'"',
        False,
    ),
    (
        '%{\n#include "x.h"\n%}\n%token NUM PLUS "+"\n%start e\n%%\nt: NUM { puts("}"); }\n'
        'e: e "+"[op] t %prec PLUS | %empty ;\n%%\nint main() { }',
        "e -> e PLUS t | ε\nt -> NUM",
        False,
    ),
    (
        "grammar G;\noptions { language = C; }\nfile : items+=item*? EOF ;\n"
        "item returns [int n] : <assoc=right> a=ID PLUS item # More\n | {ok()}? '+' # Last\n ;\n"
        "PLUS : '+' ;\nID : [a-z;]+ -> skip ;\nfragment X : ~'x' ;",
        "%notation ebnf\nfile -> item*\nitem -> ID '+' item | '+'",
        False,
    ),
]
STORED = [
    "T -> T // id | id",
    "<a> -> x <= y => | <a> >",
    "S -> (# S | a*# b",
    "T -> λ x . T | x",
    "program -> block .\nblock -> begin end",
    "S -> id = E ;\nE -> id | num",
    "S -> id = id ; | print id ;",
    "S -> IF E THEN S | ID\nE -> NUM | E AND E",
    "I -> ID = D | IF D\nD -> NUM\nF -> x I",
    "S -> If c Then S | Skip",
    "T -> T // F | F\nF -> n",
    "op -> * | // | /",
    "c -> /* text */\ntext -> t",
    "E -> ( E ) * E | ( E ) | n",
    "op -> ( | ) | + | ||",
    "B -> { L } | a [ E ] ;\nL -> B L | ε\nE -> n",
    "L -> nil | cons end-if L",
    "S -> a <= b | S <> S | i++ x",
    "digits -> digit digits | digit",
    "1 -> a 2\n2 -> b",
]


def rules(found):
    return [(rule.head, rule.body) for rule in found.rules]


def codes(found):
    return [warning.code for warning in found.warnings]


@pytest.mark.parametrize(("text", "meant", "is_guess"), SPELLINGS)
def test_a_spelling(text, meant, is_guess):
    found = grammar.parse(text)
    assert rules(found) == rules(grammar.parse(meant, notation=None if "%" in meant else "plain"))
    assert ("notation-guess" in codes(found)) == is_guess
    assert rules(grammar.parse(str(found))) == rules(found)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_each_reads_the_same_however_it_is_saved(tmp_path, encoding, line_end):
    for text, _, _ in SPELLINGS:
        with suppress(UnicodeEncodeError):
            (tmp_path / "g").write_bytes(text.replace("\n", line_end).encode(encoding))
            found, plain = grammar.load(tmp_path / "g"), grammar.parse(text)
            assert (rules(found), codes(found)) == (rules(plain), codes(plain))


@pytest.mark.parametrize("text", STORED)
def test_a_stored_file_keeps_its_meaning(text):
    lines = (line.split(" -> ") for line in text.splitlines())
    said = [
        (head, tuple(b.replace("ε", "").split()))
        for head, right in lines
        for b in right.split(" | ")
    ]
    found = grammar.parse(text)
    assert rules(found) == said
    assert set(codes(found)) <= {"useless-symbol"} or "IF" in text  # which may be `I F`


@pytest.mark.parametrize(
    "path", sorted((ROOT / "examples" / "grammars").iterdir()), ids=lambda p: p.name
)
def test_the_examples_need_no_guess(path):
    assert grammar.load(path).warnings == ()


@pytest.mark.parametrize(
    ("text", "other", "count"),
    [("S -> a S | b ;", "lecture", 2), ("S -> a [ b ]", "wirth", 3), ("S -> a b?", "lecture", 3)],
)
def test_a_doubt_names_the_other_reading(text, other, count):
    (warning,) = grammar.parse(text).warnings
    assert f"--notation {other}" in warning.notes[0].message
    settled = grammar.parse(f"%notation {other}\n{text}")
    assert (len(settled.rules), settled.warnings) == (count, ())
    assert (
        rules(settled) == rules(grammar.parse(text, notation=other)) != rules(grammar.parse(text))
    )


@pytest.mark.parametrize(
    ("text", "place", "said"),
    [
        ("liste -> x suite\nsuite -> , x siute | ε", (2, 14), "did you mean `suite`"),
        ("S -> début\ndebut -> a | S", (1, 6), "did you mean `debut`"),
        ("E -> T E'\nT -> x", (1, 8), "`E'` has no rule"),
        ("<a> ::= <b> x", (1, 9), "`<b>` has no rule"),
        ("S -> a\nU -> b", (2, 1), "never reached"),
        ("S -> a | R\nR -> , x R", (2, 1), "derives no sentence"),
        ("S ->\n  | a\n  | b", (2, 3), "`S -> ε`"),
        ("S -> a S # | b\nS -> c", (1, 10), "starts a comment"),
        ("%left '+'\n%%\ne : e '+' e | N ;", (1, 1), "priorities are not read"),
    ],
)
def test_a_warning_has_its_place(text, place, said):
    warning = grammar.parse(text).warnings[0]
    assert (warning.line, warning.column) == place
    assert said in warning.message


HANDOUT = """\
(1)\tfichier\t→\tprogramme SYM_EOF
(2)\tprogramme\t→\tinclude * if *
(3)\tinclude\t→\tSYM_INCLUDE SYM_ASTERISK? SYM_IDENTIFIER (SYM_COMMA SYM_IDENTIFIER)*
(4)\t\t→\tε
(5)\tif\t→\tSYM_IF expression else ?
(6)\telse\t→\tSYM_ELSE SYM_IDENTIFER
(7)\texpression\t→\t
Priorité 1\t\t→\texpression SYM_PLUS expression
(8)\t\t→\tSYM_INTEGER
(9)\t\t→\t

FIGURE 1 – La grammaire.
"""


def test_a_figure_laid_out_as_the_handouts():
    found = grammar.parse(HANDOUT)
    assert [len(found.alternatives[head]) for head in ("include", "expression", "else_opt")] == [
        2,
        2,
        2,
    ]
    said = [
        (warning.line, warning.code)
        for warning in found.warnings
        if warning.code != "notation-guess"
    ]
    assert said == [(6, "misspelt-symbol"), *((line, "grammar-erratum") for line in (7, 8, 10))]


@needs_selfie
def test_selfies_own_page():
    page = selfie_root() / "grammar.md"
    found = grammar.load(page)
    assert grammar.trees(found, "uint64_t identifier ( ) { return - integer ; }").trees
    pasted = grammar.parse("".join(page.read_text("utf-8").split("```")[1::2]))
    assert (found.start, pasted.start, len(pasted.alternatives["letter"])) == ("cstar", "cstar", 52)


@pytest.mark.parametrize("command", ["sets", "table", "check", "rewrite", "report"])
def test_every_command_warns(command):
    done = run("grammar", command, "-", stdin="E -> E+T | T\nT -> x")
    assert "<stdin>:1:6: warning: `E+T` is read as `E + T` [notation-guess]" in done.stderr
    assert (
        run("grammar", command, "-", "--notation", "lecture", stdin="E -> E+T | T\nT -> x").stderr
        == ""
    )


def test_any_text_is_read_or_refused_and_what_is_read_is_written_back():
    rng = random.Random(1)
    soup = [
        *"SAab'\"|()[]{}*+?.;$#<>λε:=,\n\n    ",
        " -> ",
        " -> ",
        "//",
        "/*",
        "*/",
        "%%",
        "å",
        "(1) ",
    ]
    read, number = 0, amount(800, 2500)
    for _ in range(number):
        text = rng.choice(["S -> ", "S : ", "<S> ::= ", "S = "]) + "".join(
            rng.choices(soup, k=rng.randrange(14))
        )
        try:
            found = grammar.parse(text, ebnf=rng.random() < 0.2)
        except cstar.CStarError as error:
            assert error.diagnostics[0].code == "invalid-grammar"
            continue
        read += 1
        assert sorted(rules(grammar.parse(str(found)))) == sorted(rules(found)), text
    assert read > 0.24 * number


def test_a_guess_that_fails_gives_way_to_the_first_notation():
    found = grammar.parse("S -> 'x' ) S | a *")
    assert (rules(found), codes(found)) == (
        [("S", ("x", ")", "S")), ("S", ("a", "*"))],
        ["notation-guess"],
    )


ALPAGA = """\
tokens SYM_EOF SYM_ID<string>
tokens SYM_COMMA
non-terminals L<tree list> S
non-terminals REST
axiom S
{
  let rec rules l' = match l' with [] -> { size = 0 } | _ -> failwith "}"
}
rules
L -> SYM_ID REST { $1 ::
  $2 }
/* The rest of a list. */
REST -> SYM_COMMA L { $2 }
REST -> { [] }
S -> L SYM_EOF
"""


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_file_for_alpaga(line_end):
    found = grammar.parse(ALPAGA.replace("\n", line_end))
    rules = ["S -> L SYM_EOF", "L -> SYM_ID REST", "REST -> SYM_COMMA L", "REST -> ε"]
    assert [str(rule) for rule in found.rules] == rules and not found.warnings


def test_an_unfinished_file_for_alpaga():
    (warning,) = grammar.parse(ALPAGA.replace("REST ->", "L ->")).warnings
    assert "`REST` has no rule" in warning.message
    with pytest.raises(cstar.CStarError, match="`rules` is missing"):
        grammar.parse(ALPAGA.replace("\nrules\n", "\n"))


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("S -> a S | ~", "write `ε`"),
        ("S -> a S\nS -> ^", "write `ε`"),
        ("S -> a S | ep", "write `ε`"),
        ("S -> a S / b", "write `|`"),
        ("S->aS/b", "write `|`"),
        ("S -> A | b\nA -> a A / ε", "write `|`"),
        ("S -> a S | '~'", None),
        ("S -> ~ S | a", None),
        ("S -> O a\nO -> - | ~", None),
        ("T -> T / a | a", None),
        ("T -> T / a\nT -> a", None),
        ("T -> a '/' a", None),
    ],
)
def test_a_terminal_that_may_be_the_empty_word_or_a_bar(text, advice):
    notes = " ".join(str(warning.notes) for warning in grammar.parse(text).warnings)
    assert advice in notes if advice else not notes


@pytest.mark.parametrize(
    ("used", "defined", "is_misspelt"),
    [
        ("dereferencement", "deferencement", True),
        ("autre_argument", "autres_arguments", True),
        ("identifier", "identifier_s", False),
        ("expression12", "expression3", False),
        ("declaration", "instruction", False),
    ],
)
def test_a_long_name_with_two_wrong_letters(used, defined, is_misspelt):
    found = grammar.parse(f"start -> {used} | {defined}\n{defined} -> a")
    assert [warning.code for warning in found.warnings] == ["misspelt-symbol"] * is_misspelt


@pytest.mark.parametrize("name", ["Ep", "E2", "suiteE", "Expr"])
@pytest.mark.parametrize("rest", ["nombre", "id | nombre", "Atome\nAtome -> x"])
def test_an_undefined_name_does_not_cut_a_file_of_words(name, rest):
    text = f"E -> T + E | x p r | {name}\nT -> {rest}"
    found = grammar.parse(text)
    assert rules(found) == rules(grammar.parse(text, notation="plain"))
    (warning,) = found.warnings
    assert f"`{name}` has no rule" in warning.message


@pytest.mark.parametrize("factor", ["( E ) | id", "(E) | id", "(Ep) | nombre"])
def test_a_prime_that_is_spelt_out(factor):
    found = grammar.parse(f"E -> T Ep\nE' -> + T E' | ε\nT -> {factor}")
    assert found.rules[0].body == ("T", "Ep") and found.rules[3].body[0] == "("
    assert "did you mean `E'`?" in found.warnings[0].message


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("S -> Sa | S S | abc", "S -> S a | S S | a b c"),
        ("S -> if b then S | aSb | ab", "S -> if b then S | a S b | a b"),
        ("E -> TE'\nE' -> + T E' | ε\nT -> nombre", "E -> T E'\nE' -> + T E' | ε\nT -> nombre"),
    ],
)
def test_a_lecture_grammar_with_some_spaces_is_still_cut(text, meant):
    assert rules(grammar.parse(text)) == rules(grammar.parse(meant))
