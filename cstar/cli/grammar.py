"""`cstar grammar` and its subcommands."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import cstar
from cstar import grammar as tools
from cstar.cli import console, files, wildcards
from cstar.cli.options import FORMAT, Dialect, DialectName, Output, example
from cstar.diagnostics.display import printable
from cstar.grammar import Grammar, loading
from cstar.grammar.analysis.lookahead import MAX_K
from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.commands.compare import DEFAULT_LENGTH
from cstar.grammar.commands.trees import DEFAULT_LIMIT
from cstar.grammar.formats.notations import NOTATIONS
from cstar.grammar.parsing.sentence import Sentence, is_program
from cstar.language import tr
from cstar.source import Source

_BUILTIN = "cstar:"

app = typer.Typer(
    help="Compute the lab's sets and tables, for any grammar.",
    epilog=example("grammar table", "grammar check mine.grammar"),
    no_args_is_help=True,
)


class Format(StrEnum):
    text = "text"
    markdown = "markdown"
    json = "json"


class TreeFormat(StrEnum):
    text = "text"
    markdown = "markdown"
    json = "json"
    dot = "dot"


class Target(StrEnum):
    ll1 = "ll1"
    cnf = "cnf"
    greibach = "greibach"


class Method(StrEnum):
    predictive = "predictive"
    star = "star"
    backtrack = "backtrack"
    goals = "goals"


class Language(StrEnum):
    python = "python"
    c = "c"


NotationName = StrEnum("NotationName", [*NOTATIONS])  # type: ignore[misc]


GrammarFile = Annotated[
    str | None,
    typer.Argument(
        metavar="GRAMMAR",
        callback=wildcards.expand_if_given,
        help="A grammar file, or cstar:figure1. By default, the dialect's LL(1) grammar.",
    ),
]
GrammarAndInput = Annotated[
    list[str],
    typer.Argument(
        metavar="[GRAMMAR] INPUT",
        help="INPUT is a sentence, a file that holds one, or - for standard input. "
        "With a grammar of SYM_* terminals it may be a program.",
    ),
]


Notation = Annotated[
    NotationName | None, typer.Option(help="How the file is written; by default, it is detected.")
]
Lookahead = Annotated[int, typer.Option("--k", min=1, max=MAX_K, help="Tokens of lookahead.")]


def load_grammar(path: str | None, notation: str | None, dialect: str = "tp") -> Grammar:
    """A grammar, once its warnings are shown. Ends the command if it cannot be read."""
    if path is None or path.startswith(_BUILTIN):
        return _builtin_grammar(path.removeprefix(_BUILTIN) if path else str(dialect))
    source = files.read_source(path)
    with console.exit_on_error(source):
        grammar = tools.parse(
            source.text, ebnf=loading.is_ebnf(path), filename=source.name, notation=notation
        )
    console.show_diagnostics(grammar.warnings, source)
    return grammar


def _builtin_grammar(name: str) -> Grammar:
    """A built-in grammar. Ends the command if none has that name."""
    if name not in loading.BUILTIN:
        names = ", ".join(loading.BUILTIN)
        console.fail(
            tr("no built-in grammar {name!r}: choose from {names}", name=name, names=names)
        )
    return tools.builtin(name)


def _is_file(argument: str) -> bool:
    """Whether an input names a file. It needs an extension, so that `abb` is always a sentence."""
    suffix = Path(argument).suffix
    try:
        return suffix in (".c", ".h") or (bool(suffix) and Path(argument).is_file())
    except (OSError, ValueError):
        return False


def _grammar_and_sentence(
    arguments: list[str], notation: str | None, dialect: DialectName
) -> tuple[Grammar, Sentence]:
    """The grammar and the input that `[GRAMMAR] INPUT` names. A program is cut into tokens."""
    *paths, text = arguments
    if len(paths) > 1:
        console.fail(tr("give one grammar and one input: put quotes around a sentence"))
    if not paths and _is_file(text) and text.lower().endswith(loading.GRAMMAR_SUFFIXES):
        console.fail(tr('give the input after the grammar, as in `{file} "id + id"`', file=text))
    grammar = load_grammar(wildcards.expand_one(paths[0]) if paths else None, notation, dialect)
    if text == files.STDIN or _is_file(text):
        source = files.read_source(wildcards.expand_one(text))
    else:
        source = Source(text, "<input>")
    if not is_program(grammar, source.text):
        return grammar, source.text
    with console.exit_on_error(source):
        tokens = cstar.tokenize(source.text, dialect=dialect, filename=source.name)
    if tokens[-1].kind not in grammar.terminals:
        del tokens[-1]  # the grammar has no SYM_EOF
    return grammar, tokens


@app.command(epilog=example("grammar sets", "grammar sets mine.grammar --steps"))
def sets(
    grammar: GrammarFile = None,
    steps: Annotated[bool, typer.Option("--steps", help="Show the fixed-point rounds.")] = False,
    epsilon: Annotated[
        bool, typer.Option("--epsilon", help="Put the empty word in FIRST.")
    ] = False,
    k: Lookahead = 1,
    dialect: Dialect = DialectName.tp,
    notation: Notation = None,
    form: Annotated[Format, FORMAT] = Format.text,
) -> None:
    """NULL, FIRST and FOLLOW, with explanations."""
    if steps and k > 1:
        console.fail(tr("--steps shows the rounds for k = 1 only"))
    with console.exit_on_error():
        answer = tools.sets(
            load_grammar(grammar, notation, dialect), steps=steps, epsilon=epsilon, k=k
        )
    console.print_answer(answer, form)


@app.command(epilog=example("grammar table", "grammar table mine.grammar --k 2"))
def table(
    grammar: GrammarFile = None,
    k: Lookahead = 1,
    dialect: Dialect = DialectName.tp,
    notation: Notation = None,
    form: Annotated[Format, FORMAT] = Format.text,
) -> None:
    """The prediction table."""
    with console.exit_on_error():
        answer = tools.table(load_grammar(grammar, notation, dialect), k=k)
        console.print_answer(answer, form)


@app.command(epilog=example("grammar check mine.grammar"))
def check(
    grammar: GrammarFile = None,
    dialect: Dialect = DialectName.tp,
    notation: Notation = None,
    form: Annotated[TreeFormat, FORMAT] = TreeFormat.text,
) -> None:
    """Is it LL(1)? Exits with 1 if not."""
    answer = tools.check(load_grammar(grammar, notation, dialect))
    _print_and_exit(answer, form, success=answer.ok)


@app.command(epilog=example("grammar rewrite mine.ebnf -o mine.grammar"))
def rewrite(
    grammar: GrammarFile = None,
    to: Annotated[Target, typer.Option(help="The form to aim for.")] = Target.ll1,
    dialect: Dialect = DialectName.tp,
    notation: Notation = None,
    form: Annotated[Format, FORMAT] = Format.text,
    output: Output = None,
) -> None:
    """Remove left recursion and factor, step by step."""
    with console.exit_on_error():
        answer = tools.rewrite(load_grammar(grammar, notation, dialect), to=to.value)
    files.write_output(answer.render(form), output, made_from=grammar)
    if output and to == Target.ll1 and not answer.is_ll1:
        console.print_message(answer.verdict)


@app.command(epilog=example("grammar trace gcd.c", "grammar trace sums.grammar '3+4*5'"))
def trace(
    arguments: GrammarAndInput,
    method: Annotated[
        Method,
        typer.Option(
            help="star is LL(*); backtrack takes any grammar; goals has the BUT and TROUVE stacks."
        ),
    ] = Method.predictive,
    k: Lookahead = 1,
    rightmost: Annotated[
        bool, typer.Option("--rightmost", help="Show the rightmost derivation.")
    ] = False,
    dialect: Dialect = DialectName.tp,
    notation: Notation = None,
    form: Annotated[TreeFormat, FORMAT] = TreeFormat.text,
) -> None:
    """A parser's steps on an input, and the derivation."""
    if k > 1 and method != Method.predictive:
        console.fail(tr("--k cannot go with --method {method}", method=method))
    with console.exit_on_error():
        grammar, sentence = _grammar_and_sentence(arguments, notation, dialect)
        answer = tools.trace(grammar, sentence, method=method.value, k=k, rightmost=rightmost)
    _print_and_exit(answer, form, success=answer.accepted)


@app.command(epilog=example("grammar trees dangling_else.c", "grammar trees g1.grammar aaabb"))
def trees(
    arguments: GrammarAndInput,
    limit: Annotated[
        int, typer.Option("--max", min=1, max=10_000, help="The most trees to show.")
    ] = DEFAULT_LIMIT,
    dialect: Dialect = DialectName.tp,
    notation: Notation = None,
    form: Annotated[TreeFormat, FORMAT] = TreeFormat.text,
) -> None:
    """All the parse trees of an input."""
    with console.exit_on_error():
        grammar, sentence = _grammar_and_sentence(arguments, notation, dialect)
        answer = tools.trees(grammar, sentence, limit=limit)
    _print_and_exit(answer, form, success=bool(answer.trees))


@app.command(epilog=example("grammar compare mine.grammar", "grammar compare old.ebnf new.grammar"))
def compare(
    first: Annotated[str, typer.Argument(metavar="A", help="A grammar file.")],
    second: Annotated[
        str | None, typer.Argument(metavar="B", help="Another; by default, the handout's.")
    ] = None,
    max_length: Annotated[
        int, typer.Option(min=0, max=100, help="Try every sentence up to this length.")
    ] = DEFAULT_LENGTH,
    notation: Notation = None,
    form: Annotated[Format, FORMAT] = Format.text,
) -> None:
    """Look for a sentence that only one grammar accepts, or that C* groups otherwise."""
    path, *others = wildcards.expand_all([first, second] if second else [first])
    if len(others) > 1:
        console.fail(tr("give one grammar or two, not {number}", number=1 + len(others)))
    with console.exit_on_error():
        answer = tools.compare(
            load_grammar(path, notation),
            load_grammar(others[0], notation) if others else None,
            max_length=max_length,
        )
    _print_and_exit(answer, form, success=answer.sentence is None)


@app.command(epilog=example("grammar report -o cstar.html"))
def report(
    grammar: GrammarFile = None,
    dialect: Dialect = DialectName.tp,
    notation: Notation = None,
    output: Output = None,
) -> None:
    """One HTML page with the sets, table and conflicts."""
    page = tools.report(load_grammar(grammar, notation, dialect))
    in_ascii = page.encode("ascii", "xmlcharrefreplace").decode()
    files.write_output(in_ascii, output, made_from=grammar)


@app.command(epilog=example("grammar code mine.grammar --language c -o parser.c"))
def code(
    grammar: GrammarFile = None,
    language: Annotated[Language, typer.Option(help="That of the program.")] = Language.python,
    dialect: Dialect = DialectName.tp,
    notation: Notation = None,
    output: Output = None,
) -> None:
    """Write the recursive-descent recognizer of an LL(1) grammar."""
    loaded = load_grammar(grammar, notation, dialect)
    with console.exit_on_error():
        files.write_output(tools.code(loaded, language=language.value), output, made_from=grammar)
    verdict = Verdict(loaded)
    if not verdict.ok:
        warning = tr("{file}: warning: {verdict}", file=loaded.name, verdict=verdict)
        console.print_message(printable(warning))


def _print_and_exit(answer: "tools.Answer", form: str, *, success: bool) -> None:
    console.print_answer(answer, form)
    raise SystemExit(0 if success else console.BAD_INPUT)
