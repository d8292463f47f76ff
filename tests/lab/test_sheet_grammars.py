"""Which grammar a sheet is marked with, which rows it owes, and when it fits another grammar."""

import csv
import io
import random
import shutil

import pytest

from cstar import grammar
from cstar.grammar import Grammar, loading
from cstar.lab.tables import blank, folders
from cstar.lab.tables.grammar_choice import MarkOptions
from cstar.lab.tables.marked_sheet import mark_sheet
from tests.grammar.test_properties import random_grammars
from tests.lab.test_tables import CASES, SIGNS, SMALL, as_csv, marked, statuses
from tests.support.sheets import filled

TP = grammar.builtin("tp")
SETS = "Non terminal;NULL;FIRST;FOLLOW\nS;faux;a b;$\nA;vrai;a;b\n"
FROM_ONE = SETS + "Non terminal;a;b;$\nS;1;1;\nA;2;3;\n"
FROM_ZERO = SETS + "Non terminal;a;b;$\nS;0;0;\nA;1;2;\n"
SMALL_TEXT = "S -> A b\nA -> a A | ε\n"
# What students who keep the handout's names do otherwise than tp.grammar.
VARIANTS = {
    "no fichier": [("fichier              -> programme SYM_EOF\n", "")],
    "strings are factors": [
        ("SYM_CHAR | SYM_STRING | expression", "expression"),
        ("| SYM_INTEGER", "| SYM_INTEGER | SYM_CHAR | SYM_STRING"),
    ],
    "an empty statement": [("| bloc", "| bloc | SYM_SEMICOLON")],
    "no unary minus": [("| SYM_MINUS facteur\n", "\n")],
    "ε first": [
        ("include includes | ε", "ε | include includes"),
        ("SYM_EXTERN | ε", "ε | SYM_EXTERN"),
        ("SYM_ASTERISK | ε", "ε | SYM_ASTERISK"),
    ],
}


def variant(name):
    text = loading.builtin_text("tp")
    for before, after in VARIANTS[name]:
        assert before in text
        text = text.replace(before, after)
    return grammar.parse(text)


def in_the_handouts_layout(found, changes=()):
    """A filled sheet with no rules, no row `fichier`, and no row `return` for NULL."""
    rows = filled(found, changes)
    rows = rows[next(i for i, row in enumerate(rows) if row[0].startswith("Figure 2")) :]
    rows.remove(next(row for row in rows if row[0] == "return"))
    return as_csv(row for row in rows if row[0] != "fichier")


def weak_changes(found, rng, rate):
    """Blanks, wrong sets, and wrong or stray numbers, each in some share of the cells."""
    table, changes = grammar.table(found).cells, {}
    for head, rules in found.alternatives.items():
        for name in ("FIRST", "FOLLOW"):
            if rng.random() < rate:
                changes[name, head] = " ".join(rng.sample(found.terminals, rng.randrange(3)))
        for terminal in found.terminals:
            if rng.random() < (rate if terminal in table[head] else rate / 10):
                own, any_rule = rng.choice(rules), rng.choice(found.rules)
                numbers = ["", str(own.number), str(own.number), str(any_rule.number)]
                changes[head, terminal] = rng.choice(numbers)
    return changes


def test_the_order_in_which_a_grammar_is_looked_for(tmp_path):
    fallback = grammar.parse(SMALL_TEXT, filename="class.grammar")

    def choice(text, **options):
        found = marked(tmp_path, text, **options).choice
        return found.origin, found.grammar.name

    assert choice(FROM_ONE) == ("dialect", "cstar:tp")
    assert choice(FROM_ONE, fallback=fallback) == ("fallback", "class.grammar")
    (tmp_path / "mine.bnf").write_text(SMALL_TEXT, "utf-8")
    assert choice(FROM_ONE, fallback=fallback) == ("beside", str(tmp_path / "mine.bnf"))
    assert choice(SMALL_TEXT + FROM_ONE) == ("sheet", "the rules in the sheet")
    assert choice(SMALL_TEXT + FROM_ONE, grammar=fallback) == ("given", "class.grammar")


def test_of_several_grammars_only_a_namesake_is_taken(tmp_path):
    for name in ("v1.grammar", "v2.grammar"):
        (tmp_path / name).write_text(SMALL_TEXT, "utf-8")
    assert marked(tmp_path, FROM_ONE).error is None
    (tmp_path / "v2.grammar").write_text("S -> c", "utf-8")
    assert "v1.grammar or v2.grammar" in marked(tmp_path, FROM_ONE).error_message
    for number in range(3, 8):
        (tmp_path / f"v{number}.grammar").write_text("S -> c", "utf-8")
    assert "v4.grammar or 3 others" in marked(tmp_path, FROM_ONE).error_message
    (tmp_path / "Tables.txt").write_text(SMALL_TEXT, "utf-8")
    assert marked(tmp_path, FROM_ONE).tally()["right"] == 10


@pytest.mark.parametrize("name", ["mine.grammar", "grammaire.txt"])
def test_a_broken_grammar_beside_a_sheet_is_an_error(tmp_path, name):
    (tmp_path / name).write_text(SMALL_TEXT + "B b c\n", "utf-8")
    assert f"{name}:3" in marked(tmp_path, FROM_ONE).error_message
    assert marked(tmp_path, SMALL_TEXT + FROM_ONE).error is None


@pytest.mark.parametrize(
    ("name", "other", "text"),
    [
        ("g.grammar", "notes.txt", "TODO\nlexer -> done\nparser -> lexer then tests\n"),
        ("g.grammar", "rapport.md", "S -> A b\nA -> ε | a A\n"),
        ("g.grammar", "parser.y", "%%\ns : 'c' ;\n"),
        ("grammaire.txt", "parser.y", "%%\ns : 'c' ;\n"),
    ],
)
def test_notes_reports_and_parsers_yield_to_a_grammar(tmp_path, name, other, text):
    (tmp_path / other).write_text(text, "utf-8")
    assert folders.grammar_files(tmp_path) == [tmp_path / other]
    (tmp_path / name).write_text(SMALL_TEXT, "utf-8")
    assert folders.grammar_files(tmp_path) == [tmp_path / name]
    assert statuses(marked(tmp_path, FROM_ONE)) == {}


def test_what_a_folder_holds(tmp_path):
    grammars = {"a/grammaire.md": f"Ma grammaire :\n```\n{SMALL_TEXT}```\n"}
    sheets = {"a/t.txt": FROM_ONE.replace(";", "\t"), "b.CSV": "", "c.ods": ""}
    sheets["d.md"] = f"```\n{SMALL_TEXT}```\n|NT|NULL|\n|-|-|\n|S|non|\n"
    others = {"README.md": SMALL_TEXT, "noms.txt": "Nom : Léa\nGroupe : 2\n", "~$b.xlsx": ""}
    others |= {".git/x.csv": "", "__MACOSX/b.csv": "", "e.csv/f.c": ""}
    others["notes.txt"] = "Bonjour,\nPour FIRST, on a suivi le cours.\nFOLLOW, non.\nTODO -> finir"
    for name, text in (grammars | sheets | others).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, "utf-8")
    assert folders.grammar_files(tmp_path) == [tmp_path / name for name in grammars]
    assert folders.sheet_files(tmp_path) == [tmp_path / name for name in sheets]


@pytest.mark.parametrize(
    "text",
    [
        "N°;Règle\n0;S -> A b\n1;A -> a A\n2;A -> ε\n\n" + FROM_ZERO,
        FROM_ZERO + "Numéro;Production\nr0;S → A b;l'axiome\nr1;A → a A\nr2;A → ε\n",
        "Ma grammaire\n(0) S -> A b\n\n(1) A -> a A\n(2) | epsilon\n" + FROM_ZERO,
        "(0);S;→;A b\n(1);A;→;a A\n(2);;→;ε\n" + FROM_ZERO,
        "r0;S;→;A b\n-1;A;→;a A\n-2;;→;ε\n" + FROM_ZERO,
        "0;S;->;A;b\n1;A;->;a;A\n2;A;->\n" + FROM_ZERO,
        "S -> A b;0\nA -> a A;1\nA -> ε;2\n" + FROM_ZERO,
        "S -> A b (0)\nA -> a A (1) | ε (2)\n" + FROM_ZERO,
        "0;S ? A b\n1;A ? a A\n2;A ? ?\n" + FROM_ZERO,
        '"0. S -> A b\n1. A -> a A\n2. A -> ε"\n' + FROM_ZERO,
        "S->Ab\nA->aA|ε\n" + FROM_ONE + "\nConclusion -> elle est LL(1)\n",
        "S -> A b\n\nA -> a A\n\nA -> ε\n\n" + FROM_ONE,
        "Avant\nS -> S b | a\n\nAprès\n" + SMALL_TEXT + FROM_ONE,
        "NT;NULL;FIRST;FOLLOW;;N°;Règle\nS;non;a b;$;;0;S -> A b\nA;oui;a;b;;1;A -> a A\n"
        ";;;;;2;A -> ε\nM;a;b\nS;0;0\nA;1;2",
        "0;S -> A b;;NT;NULL;FIRST;FOLLOW;a;b\n1;A -> a A;;S;non;a b;$;0;0\n"
        "2;A -> ε;;A;oui;a;b;1;2",
        "# Règles\n\n0. `S -> A b`\n1. `A -> a A`\n2. `A -> ε`\n\n|NT|NULL|FIRST|FOLLOW|a|b|\n"
        "|-|-|-|-|-|-|\n|S|non|a b|$|0|0|\n|A|oui|a|b|1|2|",
    ],
)
@pytest.mark.parametrize("given", [None, SMALL])
def test_rules_that_a_student_typed(tmp_path, text, given):
    sheet = marked(tmp_path, text, grammar=given)
    assert (sheet.error_message, statuses(sheet), sheet.tally()["right"]) == (None, {}, 10)
    assert not [warning for warning in sheet.skipped if "in its rules" not in warning]


def test_rules_that_are_not_those_of_the_given_grammar(tmp_path):
    text = "S -> A b\nA -> A a | ε\n" + FROM_ONE
    assert "it lists `A -> A a`" in marked(tmp_path, text, grammar=SMALL).error_message


def test_a_copy_of_our_rules_without_fichier(tmp_path):
    found = variant("no fichier")
    rules = [[str(rule.number), str(rule)] for rule in found.rules]
    text = as_csv(rules) + in_the_handouts_layout(found)
    assert statuses(marked(tmp_path, text)) == {}


def test_rules_that_leave_out_a_non_terminal(tmp_path):
    text = "S -> A Suite\nA -> a\nNT;a;b\nS;1\nA;2\nSuite;;3"
    assert "no rule, such as `Suite`" in marked(tmp_path, text).error_message


def test_a_numbered_line_that_is_no_rule(tmp_path):
    text = "1;S -> A b\n2;A -> a A\n3;A ε\n" + FROM_ONE
    assert "`(3) A ε` is no rule" in marked(tmp_path, text).error_message


def test_the_handouts_question_marks_in_typed_rules(tmp_path):
    text = "1;S → p ? b\n2;p ? → a\n3;p ? → ε\nNT;a;b\nS;1;1\np ?;2;3"
    assert marked(tmp_path, text).tally("table")["right"] == 4


def test_a_misspelt_name_in_typed_rules(tmp_path):
    text = "S -> a suitte\nsuite -> b | ε\nNT;NULL\nS;non\nsuite;oui"
    assert "did you mean `suite`" in marked(tmp_path, text).error_message


def test_a_non_terminal_that_looks_like_a_number(tmp_path):
    text = "S -> a R1\nR1 -> b | ε\nNT;NULL\nS;non\nR1;oui"
    assert marked(tmp_path, text).tally("NULL")["right"] == 2


def test_a_remark_with_an_arrow_is_no_grammar(tmp_path):
    text = in_the_handouts_layout(TP) + "\nelse ? -> SYM_ELSE instruction\n\nconflit -> le else\n"
    text += "Conclusion,pas LL(1)\nAuteur,Léa\n"
    sheet = marked(tmp_path, text)
    assert (sheet.choice.origin, statuses(sheet)) == ("dialect", {})


def test_a_blank_sheet_carries_its_grammar(tmp_path):
    own = grammar.parse("(7) S -> if S E\n(0) S -> a\n(3) E -> else S\n(4) E -> ε\n%prefer E -> ε")
    for found in (own, SIGNS, *random_grammars(5, 20)):
        text = blank.blank(found, "a.csv").decode("utf-8-sig")
        read = marked(tmp_path, text).choice.grammar
        assert (read.rules, read.preferred) == (found.rules, found.preferred)


def test_sheets_of_the_first_release(tmp_path):
    """They list no %prefer. Ours is known, and another is not guessed."""
    assert statuses(mark_sheet(str(CASES / "released/tp.csv"), MarkOptions())) == {}
    assert statuses(mark_sheet(str(CASES / "released/signs.csv"), MarkOptions())) == {}
    alone = shutil.copy(CASES / "released/signs.csv", tmp_path)
    assert statuses(mark_sheet(alone, MarkOptions())) == {"table[_e, else]": "not read"}


@pytest.mark.parametrize("found", [TP, variant("strings are factors")])
def test_the_rows_that_the_handout_does_not_print(tmp_path, found):
    text = in_the_handouts_layout(found)
    assert statuses(marked(tmp_path, text, grammar=found)) == {}
    wrong = marked(tmp_path, text + "NT,NULL\nreturn,vrai\nfichier,vrai", grammar=found)
    assert statuses(wrong) == {"NULL(fichier)": "wrong", "NULL(return)": "wrong"}


def test_another_grammar_owes_its_return(tmp_path):
    found = grammar.parse("S -> A return\nA -> a\nreturn -> r")
    assert statuses(marked(tmp_path, "NT;NULL\nS;F\nA;F", grammar=found))["NULL(return)"]


@pytest.mark.parametrize(
    ("typed", "expected"), [("", {}), ("-", {}), ("inutile", {}), ("a", {"FOLLOW(S)": "wrong"})]
)
def test_optional_follow(tmp_path, typed, expected):
    text = FROM_ONE.replace("a b;$", f"a b;{typed}")
    assert statuses(marked(tmp_path, text, grammar=SMALL, optional_follow=True)) == expected
    assert "FOLLOW(S)" in statuses(marked(tmp_path, text, grammar=SMALL))
    text = text.replace("vrai;a;b", "vrai;a;")
    assert "FOLLOW(A)" in statuses(marked(tmp_path, text, grammar=SMALL, optional_follow=True))


@pytest.mark.parametrize("name", VARIANTS)
def test_a_right_sheet_for_other_rules_gets_no_mark(tmp_path, name):
    sheet = marked(tmp_path, in_the_handouts_layout(variant(name)))
    assert "another grammar" in sheet.error_message and sheet.marks == []


@pytest.mark.parametrize(
    ("text", "sign"),
    [
        (FROM_ZERO, "numbers"),
        ("NT;NULL\nE;non\nT;non\nS;oui", "non-terminals"),
        ("NT;x;y;z;$\nS;1;1\nA;2;3", "terminals"),
        ("NT;a;b\nS;S -> a A;S -> b\nA;A -> a S;", "other rules"),
    ],
)
def test_the_signs_of_another_grammar(tmp_path, text, sign):
    assert sign in marked(tmp_path, text, grammar=SMALL).error_message


@pytest.mark.parametrize("rate", [0.1, 0.3, 0.6, 0.9])
def test_a_weak_sheet_is_marked(tmp_path, rate):
    changes = weak_changes(TP, random.Random(1), rate)
    assert marked(tmp_path, in_the_handouts_layout(TP, changes)).tally()["wrong"] > 0


def test_the_blank_sheet_has_the_grammars_own_numbers():
    found = Grammar([("S", ("a",)), ("S", ())], numbers=[0, 5])
    rows = list(csv.reader(io.StringIO(blank.blank(found, "a.csv").decode("utf-8-sig"))))
    assert rows[2:4] == [["0", "S -> a"], ["5", "S -> ε"]]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("# TP 2\n\n|Non terminal|NULL|\n|-|-|\n|S|faux|\n", "sheet"),
        ("## FIRST\n\n|NT|Valeur|\n|-|-|\n|S|a b|\n", "sheet"),
        ("| |a|b|$|\n|-|-|-|-|\n|S|1|1| |\n", "sheet"),
        (f"# TP 2\n\nVoici ma grammaire.\n\n```\n{SMALL_TEXT}```\n", "grammar"),
        ("|Fichier|Rôle|\n|-|-|\n|a.c|calcul de FIRST|\n|b.c|calcul de FOLLOW|\n", None),
        ("|Variable|Rôle|\n|-|-|\n|CC|le compilateur|\n", None),
        ("source -> lexer\nlexer -> parser\n", None),
        ("S -> A b\nA -> a A | ε\n-> -> à finir\n", None),
    ],
)
def test_a_readme_counts_if_it_plainly_holds_work(tmp_path, text, kind):
    (readme := tmp_path / "README.md").write_text(text, "utf-8")
    assert folders.sheet_files(tmp_path) == ([readme] if kind == "sheet" else [])
    assert folders.grammar_files(tmp_path) == ([readme] if kind == "grammar" else [])
