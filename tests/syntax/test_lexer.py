"""The lexical rules, and the bulk run of ply's pattern against ply's own loop."""

import random
import subprocess

import pytest
from ply import lex

import cstar
from cstar.ast.literals import string_value
from cstar.source import Source
from cstar.syntax.dialects import DIALECTS
from tests.support import EXAMPLES, in_function, needs, parses

FRAGMENTS = [
    *"ab_ 019xXeE.+-*/\\\"'#<>=!&|;(){}\n\n\r\t\fé“”‘’\xa0@",
    *["/*", "*/", "//", "#include", " <a.h>", "...", "\\\n"],
]


@pytest.mark.parametrize("dialect", DIALECTS)
def test_the_bulk_run_gives_what_token_gives(dialect):
    lexer, rng = DIALECTS[dialect].lexer, random.Random(1)
    ply = lexer.build_ply(validate=True)
    texts = ["".join(rng.choices(FRAGMENTS, k=rng.randrange(25))) for _ in range(5000)]
    for text in texts + [path.read_text("utf-8") for path in EXAMPLES]:
        ply.input(text)
        slow = [(token.lexpos, token.lexpos + len(token.value)) for token in iter(ply.token, None)]
        fast = []
        for kind, lexeme, start, end in list(lexer.cut(Source(text)).rows())[:-1]:
            assert text[start:end] == lexeme
            # A header name is part of its directive's lexeme.
            joined = kind == "SYM_STRING" and (start, end) not in slow
            fast.append((fast.pop()[0] if joined else start, end))
        assert fast == slow, repr(text)


def test_plys_default_lexer_is_left_alone(monkeypatch):
    monkeypatch.setattr(lex, "lexer", "a student's", raising=False)
    DIALECTS["tp"].lexer.build_ply()
    assert lex.lexer == "a student's"


def value_of(literal, dialect="tp"):
    program = cstar.parse(in_function(f"a = {literal};"), dialect=dialect)
    return program.declarations[0].body.statements[0].value


@pytest.mark.parametrize(
    ("literal", "value"),
    [
        ("0", 0),
        ("017", 15),
        ("0XfF", 255),
        ("18446744073709551615", 2**64 - 1),
        ("'a'", 97),
        ("'\"'", 34),
        (r"'\0'", 0),
        (r"'\x41'", 65),
        (r"'\377'", 255),
        (r'"\a\b\f\n\r\t\v\\\?\"\1011"', '\a\b\f\n\r\t\v\\?"A1'),
        (r'"é\u00e9\U0001F600"', "éé😀"),
        ('"a\\\nb"', "ab"),
        ('"/* \\\\"', "/* \\"),
    ],
)
def test_literal_values(literal, value):
    node = value_of(literal)
    assert (node.value, node.text) == (value, literal)


def test_a_strings_bytes_are_those_of_c():
    assert value_of(r'"é\xe9\u00e9"').data == b"\xc3\xa9\xe9\xc3\xa9"


@pytest.mark.parametrize(
    "literal",
    r"""0x 08 1u 1e5 .5 0b1 1_0 0xE+1 0x10000000000000000 ٣ 'é' '\' ''' '\400' '\x100' '\q' '\n\n'
    "\%" "\x" "\u12" "\ud800" "\u0041" "\U00110000" "a\" é""".split(),
)
def test_refused_literals(literal):
    assert not parses(in_function(f"a = {literal}\n;"))


def test_includes():
    text = '#include <sys/a.h>\n# include /* c */ "dir\\x.h"\n#include<b.h>\n'
    found = [(include.path, include.system) for include in cstar.parse(text).includes]
    assert found == [("sys/a.h", True), ("dir\\x.h", False), ("b.h", True)]
    assert [(t.kind, t.text, t.column) for t in cstar.tokenize("#include <a.h>")] == [
        ("SYM_INCLUDE", "#include", 1),
        ("SYM_STRING", "<a.h>", 10),
        ("SYM_EOF", "", 15),
    ]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_backslash_continues_a_comment_but_not_in_selfie(end):
    text = f"// one \\{end}uint64_t a;{end}uint64_t b;"
    assert [d.name for d in cstar.parse(text).declarations] == ["b"]
    assert [d.name for d in cstar.parse(text, dialect="selfie").declarations] == ["a", "b"]


@pytest.mark.parametrize(
    ("text", "warns"),
    [
        ("uint64_t a, \\\n b;", False),
        ("uint64_t a,\\\nb;", False),
        ("uint64_t a, \\ \n b;", True),
        ("uint64\\\n_t a, b;", True),
        ("uint64_t a, /* c \\\n d */ b;", False),
        ("uint64_t a, /* c *\\\n/ b; /* d */", True),
        ("uint64_t a, /\\\r\n* c, */ b;", True),
        ("uint64_t a, // C:\\ \n c,\n b;", True),
        ("uint64_t a, b; // C:\\\n", False),
    ],
)
def test_a_splice_joins_lines_and_warns_where_it_surprises(text, warns):
    result = cstar.check(text)
    assert [text[d.end - 1] for d in result.program.declarations] == ["a", "b"]
    assert [found.code for found in result.diagnostics] == ["line-splice"] * warns


def test_a_splice_inside_an_escape():
    node = value_of('"\\x4\\\n1"')
    assert (node.value, node.data, cstar.to_source(node)) == ("A", b"A", node.text)


@needs("gcc")
def test_splices_anywhere_give_gccs_tokens():
    rng, plain = random.Random(2), "a1 = b <= 0x1F; /* c */ p = \"x\\n\\\\\"; // d\n e = 'f';\n"
    texts = []
    for _ in range(200):
        pieces = list(plain)
        for at in rng.sample(range(len(plain) - 1), 3):
            pieces[at] += rng.choice(["\\\n", "\\ \n", "\\\r\n"])
        texts.append("".join(pieces))
    text = "".join(texts)
    gcc = subprocess.run(["gcc", "-E", "-P", "-w", "-"], input=text.encode(), capture_output=True)
    ours, theirs = (
        [string_value(t.text) if t.kind == "SYM_STRING" else t.text for t in cstar.tokenize(one)]
        for one in (text, gcc.stdout.decode())
    )
    assert ours == theirs
