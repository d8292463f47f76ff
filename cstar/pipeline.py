"""What `check` does to one text: parse it, read what it includes, analyze it, and offer fixes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from cstar.ast import Program
from cstar.diagnostics.record import Diagnostic
from cstar.including import Includes, OpenTexts, is_header, main_text, read_includes
from cstar.limits import MAX_ERRORS, ExpansionBudget, deep_recursion, paused_collector
from cstar.parsing import ParsedFile, parse_program
from cstar.semantics.analyzer import Analyzer, Unit
from cstar.semantics.headers import SOME_HEADER, UnreadHeaders
from cstar.semantics.symbols import Analysis
from cstar.source import Source, StrPath
from cstar.syntax import warnings
from cstar.syntax.dialects import dialect_named
from cstar.syntax.guards import without_guard
from cstar.syntax.incremental import IncrementalParser

# cstar.c is imported inside functions, so that a valid file does not wait for it to load.
if TYPE_CHECKING:
    from cstar.c.fixes import Fixes


class Options(NamedTuple):
    """How to check a text."""

    dialect: str = "tp"
    syntax_only: bool = False
    include_dirs: Sequence[StrPath] = ()
    preludes: Sequence[StrPath] = ()
    skips_prelude_bodies: bool = True  # a check has no use for them, but a later stage has
    max_slips: int | None = MAX_ERRORS  # the search stops at one more; None or 0 for no limit
    open_texts: OpenTexts | None = None  # an editor's, which may not be saved yet


def examine(
    source: Source,
    options: Options,
    *,
    incremental: IncrementalParser | None = None,
    budget: ExpansionBudget | None = None,
) -> "Examination":
    """All that is wrong with a text. Raises OSError or CStarError if a prelude cannot be used."""
    budget = budget or ExpansionBudget()
    dialect, max_slips = dialect_named(options.dialect), options.max_slips or None
    if (text := main_text(source, options.dialect)) != source.text:
        source = Source(text, source.name)
    with paused_collector:
        parsed = parse_program(
            source, dialect, max_slips=max_slips, incremental=incremental, budget=budget
        )
        main = parsed.unit()
        of_syntax = [*_errors_of_syntax(parsed, source), *_syntax_warnings(parsed)]
        if options.syntax_only:
            return Examination(parsed, Includes.none_read(main), None, in_order(of_syntax))

        includes = read_includes(
            main,
            preludes=options.preludes,
            folders=options.include_dirs,
            skips_prelude_bodies=options.skips_prelude_bodies,
            open_texts=options.open_texts,
            budget=budget,
        )
        analysis, of_meaning = analyze(main, includes)

    diagnostics = [*includes.errors, *of_syntax, *of_meaning]
    if _has_stand_in(includes.units):
        from cstar.c.stand_in import without_certainty_near_macros

        diagnostics = without_certainty_near_macros(diagnostics, source, includes.units)
    return Examination(parsed, includes, analysis, in_order(diagnostics))


def analyze(main: Unit, includes: Includes) -> tuple[Analysis, list[Diagnostic]]:
    """The third step: the names, the types and the flow of a program."""
    analyzer_class = Analyzer
    if _has_stand_in([main, *includes.units]):
        from cstar.c.stand_in.analyzer import StandInAnalyzer

        analyzer_class = StandInAnalyzer
    analyzer = analyzer_class(main, includes.units, includes.unread)
    analysis, diagnostics = analyzer.run()
    analysis._included = includes.code(main.program.dialect, analyzer.reporter.in_headers)
    return analysis, diagnostics


@dataclass
class Examination:
    """What the steps have found. `diagnostics` are all there, but without the fixes of C."""

    parsed: ParsedFile
    includes: Includes
    analysis: Analysis | None  # of `program`; None with `syntax_only`
    diagnostics: tuple[Diagnostic, ...]

    @property
    def program(self) -> Program:
        """The tree that was analyzed: for a refused text, its stand-in."""
        return self.parsed.unit().program

    @property
    def sources(self) -> dict[str, Source]:
        """The text and those of its includes, by name."""
        sources = [*(unit.source for unit in self.includes.units), self.parsed.tokens.source]
        return {source.name: source for source in sources}

    def public_analysis(self) -> Analysis | None:
        """The analysis for users. A stand-in is private, so they get that of what parsed."""
        if self.analysis is None or not _has_stand_in([self.parsed.unit(), *self.includes.units]):
            return self.analysis
        main = Unit(self.parsed.tokens.source, self.parsed.program)
        valid = [unit for unit in self.includes.units if not _has_stand_in([unit])]
        included = self.analysis._included

        def make() -> Analysis:
            analysis, _ = Analyzer(main, valid, UnreadHeaders([SOME_HEADER])).run()
            analysis._included = included
            return analysis

        return _LazyAnalysis(make)

    def with_fixes(self, diagnostics: Sequence[Diagnostic]) -> tuple[Diagnostic, ...]:
        """The last step. Rewriting C takes work, so it is done only for the diagnostics given."""
        if any(one.category == "subset" for one in diagnostics) and self._fixes:
            return tuple(self._fixes.added_to(diagnostics))
        return tuple(diagnostics)

    @cached_property
    def _fixes(self) -> "Fixes | None":
        if self.parsed.as_c is None:
            return None
        with deep_recursion:
            return self.parsed.as_c.fixes(self.includes.units, self.includes.unread)


class _LazyAnalysis(Analysis):
    """An analysis that is only made when one of its attributes is first read."""

    def __init__(self, make: Callable[[], Analysis]) -> None:
        self._make = make

    def __getattr__(self, name: str) -> Any:
        """Python calls this for an attribute that is missing, as they all are at first."""
        own = vars(self)
        if make := own.get("_make"):
            for key, value in vars(make()).items():
                own.setdefault(key, value)  # another thread may have come first
            own.pop("_make", None)
        return object.__getattribute__(self, name)


def lines_where_a_sign_matters(source: Source, dialect: str) -> list[int]:
    """After the unsafe fix of types: the lines on which a negative input would be misread."""
    from cstar.c.lowering.retyping.doubts import lines_in_doubt

    return lines_in_doubt(source, dialect_named(dialect))


def _errors_of_syntax(parsed: ParsedFile, source: Source) -> list[Diagnostic]:
    """The errors of syntax, less those on a header's guard, unless it has no other error."""
    errors = [*parsed.errors()]
    if not errors or not is_header(source):
        return errors
    code, unguarded = source.code, without_guard(source.code)
    # The two texts differ only where the guard is.
    others = [one for one in errors if code[one.start : one.end] == unguarded[one.start : one.end]]
    return others or errors  # an `#ifndef` with an `#else` is no guard, and must be reported


def _syntax_warnings(parsed: ParsedFile) -> list[Diagnostic]:
    as_written = parsed.as_c.unrepaired_functions() if parsed.as_c else parsed.program
    return list(warnings.find(as_written, parsed.tokens))


def _has_stand_in(units: Sequence[Unit]) -> bool:
    """Whether any unit is a StandIn. Naming that subclass would load the reader of C."""
    return any(type(unit) is not Unit for unit in units)


def in_order(diagnostics: list[Diagnostic]) -> tuple[Diagnostic, ...]:
    """Some diagnostics, in the order of the source."""
    return tuple(sorted(diagnostics, key=lambda diagnostic: diagnostic.start))
