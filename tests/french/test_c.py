"""The messages of the reader of C: in French, only their wording changes."""

import pytest

import cstar
from cstar import language
from cstar.diagnostics.selection import repeat_groups
from tests.french.comparing import without_wording
from tests.french.english import english_in
from tests.support import ROOT, in_function
from tests.support.effort import one_in

CASES = ROOT / "tests" / "cases"
PROGRAMS = [*sorted(CASES.glob("c/*.c")), *one_in(8, sorted(CASES.glob("beginners/*/*.c")))]


def diagnostics(text, **options):
    return cstar.check(text, max_errors=0, **options).diagnostics


def facts(found):
    return [*map(without_wording, found)], repeat_groups(found)


def wording(one):
    return [part.message for part in (one, *one.notes, *one.fixes)]


def first_error(text):
    """Its message and its advice, with the spaces and apostrophes of a keyboard."""
    error = next(one for one in diagnostics(text) if one.severity == "error")
    return " | ".join(wording(error)).replace("\u00a0", " ").replace("’", "'")


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_only_the_wording_changes(path, french):
    text = path.read_text("utf-8")
    in_french = diagnostics(text, filename=str(path))
    language.use("en")
    assert facts(in_french) == facts(diagnostics(text, filename=str(path)))
    assert not [text for one in in_french for text in wording(one) if english_in(text)]


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("a = 1", "il manque `;` après `1` | ajoutez `;`"),
        ("a = ;", "il manque une expression après `=`"),
        ("a = (a + 1;", "il manque `)` après `1` | pour fermer ce `(` | ajoutez `)`"),
        ("a++;", "`++` n'existe pas en C★ | écrivez `a = a + 1`"),
        ("(a + 1)++;", "l'opérande de `++` doit être une variable ou un pointeur déréférencé"),
        ("continue;", "ce `continue` n'est pas dans une boucle"),
        ("a = L'a';", "les caractères larges n'existent pas en C★"),
        (
            "a = a – 1;",
            "il faut ici `-`, et non ce caractère : tiret demi-cadratin (U+2013) | écrivez `-`",
        ),
        (
            "a = 1 €;",
            "ce caractère n'a pas de sens en C★ : `€` (U+20AC) | supprimez ce caractère",
        ),
    ],
)
def test_the_french_of_an_error(statement, expected, french):
    assert first_error(in_function(statement)) == expected


def test_the_remark_on_the_other_dialect_does_not_part_an_error_from_its_repeats(french):
    found = diagnostics("uint64_t f(); uint64_t g();", syntax_only=True)
    assert found[0].message.endswith("est correcte avec `--dialect selfie`)")
    assert repeat_groups(found) == [[0, 1]]


def test_the_name_of_selfies_dialect(french):
    (error,) = diagnostics(in_function("a++;"), dialect="selfie", syntax_only=True)
    assert error.message == "`++` n’existe pas en C* de selfie"


def test_english_has_a_name_for_every_character():
    said = first_error(in_function("a = 1 €;"))
    assert said.startswith("this character has no meaning in C★: euro sign (U+20AC)")


def test_the_reason_why_the_types_have_no_fix(french):
    text = "#include <stdint.h>\nshort f(short n) { n = -n; return n >> 1; }"
    assert first_error(text).endswith(
        "les types ne peuvent pas être corrigés automatiquement, "
        "à cause de la ligne 2 : un décalage porte sur une valeur qui peut être négative"
    )
