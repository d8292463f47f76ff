"""`cstar run` in French: only the wording of a fault or a refusal changes."""

import pytest

import cstar
from cstar import language
from cstar.cli.runner import run_file
from tests.french.comparing import without_wording
from tests.french.english import english_in
from tests.running.test_faults import FAULTS, STDIN, UNASSIGNED, program, run

pytestmark = pytest.mark.usefixtures("french")

LINES = [
    *(line for code, _, line in FAULTS if code != "stack-overflow"),
    *UNASSIGNED,
    *(f's = "{form}"; printf(s, n);' for form in ("%f", "%lu%lu", "%99999999d", "%.99999999d")),
    "p = (uint64_t*) 8; *p = 1;",
    "p = (uint64_t*) 1000000; *p = 1;",
    "n = rand();",
    "EOF = 1;",
    "putchar(1, 2);",
]


def outcome(text):
    """What the program wrote and its status, and the diagnostic that stopped or refused it."""
    try:
        done = run(text, stdin=STDIN, max_steps=100)
    except cstar.CStarError as error:
        return None, error.diagnostics[0]
    return (done.output, done.status, done.steps), done.fault


@pytest.mark.parametrize("line", LINES)
def test_only_the_wording_changes(line):
    text = program(f"putchar(65); {line}")
    french_result, french = outcome(text)
    language.use("en")
    english_result, english = outcome(text)
    assert (french_result, without_wording(french)) == (english_result, without_wording(english))
    for ours, theirs in zip([french, *french.notes], [english, *english.notes], strict=True):
        assert ours.message != theirs.message and not english_in(ours.message)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        (
            "p = malloc(1); *(p + 200) = 1;",
            "le programme écrit 8 octets à partir de l’octet 1\u00a0600, dans un bloc de 1 octet",
        ),
        ("printf();", "la fonction `printf` ne peut pas être appelée avec 0 argument"),
        ("while (n == 0) n = 0;", "le programme tourne encore après 100 pas de calcul"),
    ],
)
def test_the_numbers_of_a_message(line, said):
    assert outcome(program(line))[1].message == said


def test_the_command_leaves_the_output_and_the_status_alone(tmp_path, capfd):
    file = tmp_path / "a.c"
    file.write_text(program('s = "the sum: %lu"; printf(s, 1200); exit(3);'))
    with pytest.raises(SystemExit) as stop:
        run_file(str(file), counts_steps=True)
    output, messages = capfd.readouterr()
    assert (stop.value.code, output) == (3, "the sum: 1200")
    assert messages.endswith(" pas de calcul\n")
