"""`for`, `do`, `switch`, and a `while` that has jumps or a condition of several tests."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from cstar.c.rewriting import arithmetic as a
from cstar.c.rewriting import code as k
from cstar.c.rewriting.code import Item, Leave, Line, Loop, NoRewriteError, Suite, Test
from cstar.c.rewriting.jumps import Removal
from cstar.c.rewriting.statements import Statements
from cstar.c.rules.statements import target_of
from cstar.c.semantics import types
from cstar.c.syntax import tree

_BREAK = k.suite(Leave("break"))
_MAX_PRIMING = 3  # statements that a condition needs, which are then written twice
_MAX_FALLS = 30


class _Section(NamedTuple):
    """The statements of a `switch` after some labels. `values` has None for `default`."""

    values: list[str | None]
    body: Suite


class Loops(Statements):
    """All the statements of a function."""

    def rewritten(self, node: tree.Node) -> list[Item]:
        if not isinstance(node, tree.While | tree.Do | tree.For | tree.Switch):
            return super().rewritten(node)
        labels = (part for part in node.body.walk() if isinstance(part, tree.Label))
        if not isinstance(node, tree.Switch) and any(
            not _inside(target_of(x), node) for x in labels
        ):
            raise NoRewriteError
        if _is_empty(node.body) and self.is_opaque(node, node.body):
            raise NoRewriteError
        with self._taking_apart(node), self.temporaries.scope():
            items = self.switch(node) if isinstance(node, tree.Switch) else self.loop(node)
        return self._with_header_comments(node, items)

    def _with_header_comments(
        self, node: tree.While | tree.Do | tree.For | tree.Switch, items: list[Item]
    ) -> list[Item]:
        has_any = self.page.comments(node.first, node.body.first) or self.page.comments(
            node.body.last, node.last
        )
        is_switch = isinstance(node, tree.Switch)
        return self.with_comments(node.first, node.last, items) if has_any or is_switch else items

    @contextmanager
    def _taking_apart(self, node: tree.Node) -> Iterator[None]:
        self.taken_apart[node] = [jump.first for jump in self.jumps.get(node, ())]
        try:
            yield
        finally:
            del self.taken_apart[node]

    def _reserved(self, stem: str, is_needed: bool) -> str:
        return self.temporaries.reserve(stem) if is_needed else ""

    def _removed(self, word: str, flag: str, body: Suite) -> Suite:
        """A body without its jumps of one word, each of which goes to its end."""
        removal = Removal(word, lambda: self.temporaries.use(flag))
        body = removal.inside(body, is_watched=False)
        if not removal.has_flag:
            return body
        remark = k.opening_remark(body.items)
        return body.with_items((*remark, Line(f"{flag} = 1;"), *body.items[len(remark) :]))

    def _part(self, node: tree.For, part: tree.Node | None) -> list[Item]:
        """The first or the last part of a `for`."""
        if isinstance(part, tree.Declaration):
            if part not in self.hoisting.homes:
                raise NoRewriteError
            return [item for item in self.declaration(part) if not k.is_comment(item)]
        if not isinstance(part, tree.Expression):
            return []
        try:
            return [
                i
                for i in self.simple(node, part, lambda: self.actions.perform(part), place=part)
                if not k.is_comment(i)
            ]
        except NoRewriteError:
            return [Line(f"{self.copied(node, part)};")]

    def loop(self, node: tree.While | tree.Do | tree.For) -> list[Item]:
        """Any loop, as a `while`."""
        test, words = node.test, {jump.word for jump in self.jumps.get(node, ())}
        truth = (
            1
            if test is None
            else None
            if self.is_opaque(node, test)
            else self.context.names.value_of(test)
        )
        start = self._part(node, node.start) if isinstance(node, tree.For) else []
        with self.attempt(is_trial=True):
            single = ([], Test("1 == 1")) if test is None or truth else self.single_test(node, test)
        can_prime = single and len(single[0]) <= _MAX_PRIMING and not k.comments_in(single[0])
        is_plain = can_prime and "break" not in words
        flag = self._reserved("looping", not is_plain or isinstance(node, tree.Do))
        going = self._reserved("proceed", "continue" in words)
        body = self._removed(
            "continue", going, Suite() if _is_empty(node.body) else self.body(node.body)
        )
        step = self._part(node, node.step) if isinstance(node, tree.For) else []
        header = (
            *self.file.tokens[node.first : node.body.first],
            *self.file.tokens[node.body.last : node.last],
        )
        if body.names.intersection(token.text for token in header):
            body = Suite((body,), has_braces=True)  # its variables would hide those of the header

        if isinstance(node, tree.Do) and truth == 0:
            return [_unbraced(self._removed("break", flag, body))]
        is_short = body.is_small and (not single or not k.comments_in([Line(single[1].text)]))
        if is_plain and (truth or is_short or not isinstance(node, tree.Do)):
            before, made = (
                ([], Test("1 == 1"))
                if test is None or truth
                else self.single_test(node, test) or ([], Test(""))
            )
            first = body.items if isinstance(node, tree.Do) and not truth else ()
            return [*start, *first, *before, Loop(made.text, _around([], body, [*step, *before]))]
        check = (
            [] if test is None or truth else self.decided(node, test, _BREAK, Suite(), negated=True)
        )
        if isinstance(node, tree.Do):
            return self._flagged(flag, _around([], body, check))
        return [*start, *self._flagged(flag, _around(check, body, step))]

    def _flagged(self, flag: str, body: Suite) -> list[Item]:
        """A loop that only its `break`s end. A lone one that comes first is its condition."""
        match body.items:
            case (k.Branch(Test(_, str(opposite)), then, Suite(items=())), *rest):
                others = body.with_items(rest)
                if then.items == _BREAK.items and not others.jumps and not body.declarations:
                    return [Loop(opposite, others)]
        self.temporaries.use(flag)
        turn = Removal("break", lambda: flag).inside(body, is_watched=True)
        return [Line(f"{flag} = 1;"), Loop(f"{flag} != 0", turn)]

    def switch(self, node: tree.Switch) -> list[Item]:
        """A chain of `else if`, with an arm for each run of cases that fall into one another."""
        items = node.body.items if isinstance(node.body, tree.Block) else [node.body]
        labels = [
            part
            for part in node.body.walk()
            if isinstance(part, tree.Label) and target_of(part) is node
        ]
        declarations = [item for item in items if isinstance(item, tree.Declaration)]
        if any(
            label.parent is not node.body for label in labels
        ) or not self.hoisting.homes.keys() >= set(declarations):
            raise NoRewriteError
        before, subject = self._subject(node)
        flag = self._reserved("in_case", node in self.jumps)
        remarks, sections = self._sections(node, items, subject)
        if not sections:
            return [*before, *remarks]
        runs: list[list[_Section]] = [[]]
        for section in sections:
            runs[-1].append(section)
            if k.leaves(section.body):
                runs.append([])
        chain = Suite()
        for run in sorted(filter(None, runs), key=_has_default)[::-1]:
            body = self._removed("break", flag, self._run(run, subject))
            values = [value for section in run for value in section.values]
            chain = body if _has_default(run) else self._any_of(subject, values, body, chain)
        return [*before, *remarks, *chain.items]

    def _subject(self, node: tree.Switch) -> tuple[list[Item], a.Code]:
        """What the cases are compared with: a variable that no case changes, or else a copy."""
        value, found = node.value, []
        written = {
            part.text
            for part in node.body.walk()
            if isinstance(part, tree.Name)
            and isinstance(tree.holder(part)[0], tree.Assignment | tree.Step)
            and tree.holder(part)[1].first
            == getattr(tree.holder(part)[0], "target", tree.holder(part)[1]).first
        }

        def work() -> None:
            code = self.actions.value(tree.bare(value))
            is_steady = not code.effects and code.level >= a.ATOM and code.text not in written
            found.append(code if is_steady else self.actions.hold(value, code, "selector"))

        return self.lowered(node, value, work), found[0]

    def _sections(
        self, node: tree.Switch, items: list[tree.Node], subject: a.Code
    ) -> tuple[list[Item], list[_Section]]:
        """The comments before the first label, and what follows each group of labels."""
        groups: list[tuple[list[str | None], list[Item]]] = [([], [])]
        pending: list[Item] = [*self.page.after(items[0].first - 1)] if items else []
        for item in items:
            if isinstance(item, tree.Label):
                if len(groups) == 1 or not all(map(k.is_comment, groups[-1][1])):
                    groups.append(([], []))
                groups[-1][0].append(self._case(node, item.value) if item.value else None)
            groups[-1][1].extend(
                pending if isinstance(item, tree.Label) else [*pending, *self.render(item)]
            )
            after = self.page.after(item.last) if item.last < node.last else []
            trailing = k.opening_remark(after)
            groups[-1][1].extend(trailing)
            pending = [*after[len(trailing) :]]
        groups[-1][1].extend(pending)
        remarks: list[Item] = [Line(text, "comment") for text in k.comments_in(groups[0][1])]
        return remarks, [_Section(values, Suite(tuple(body))) for values, body in groups[1:]]

    def _case(self, node: tree.Switch, value: tree.Expression) -> str:
        """C converts it to the type of the subject, and `==` must do the same."""
        names = self.context.names
        number, type_ = names.value_of(value), types.promoted(names.type_of(node.value))
        if number is None or self.is_opaque(node, value):
            raise NoRewriteError
        if not type_.is_word and not (
            type_.bits and type_.wrap(number) == number and abs(number) < 2**31
        ):
            raise NoRewriteError
        is_bound = isinstance(value, tree.Name) and value in names.used
        return (
            self.file.text(value)
            if is_bound
            or (
                self.file.text(value).isalnum()
                and self.file.text(value)[-1] not in "uUlL"
                and number < 2**31
            )
            else self.actions.numbers.number(number).text
        )

    def _run(self, run: list[_Section], subject: a.Code) -> Suite:
        """A section is skipped if the subject belongs to a later one of its run."""
        if len(run) > _MAX_FALLS:
            raise NoRewriteError
        items: list[Item] = []
        for index, section in enumerate(run):
            body = section.body
            if index < len(run) - 1 and _has_default(run[: index + 1]):
                for value in [value for later in run[index + 1 :] for value in later.values][::-1]:
                    body = k.suite(
                        k.Branch(
                            Test(f"{subject.text} != {value}", f"{subject.text} == {value}"), body
                        )
                    )
            elif index < len(run) - 1:
                values = [value for earlier in run[: index + 1] for value in earlier.values]
                body = self._any_of(subject, values, body, Suite())
            items += body.items
        return Suite(tuple(items))

    def _any_of(
        self, subject: a.Code, values: list[str | None], then: Suite, otherwise: Suite
    ) -> Suite:
        """An `if` on whether the subject has one of some values."""
        tests = [
            Test(f"{subject.text} == {value}", f"{subject.text} != {value}") for value in values
        ]
        if len(tests) == 1 or then.is_small:
            for test in reversed(tests):
                otherwise = k.suite(k.Branch(test, then, otherwise))
            return otherwise
        with self.temporaries.scope():
            flag = self.temporaries.new("matches")
        setting = self._any_of(subject, values, k.suite(Line(f"{flag} = 1;")), Suite())
        return k.suite(
            Line(f"{flag} = 0;"),
            *setting.items,
            k.Branch(Test(f"{flag} != 0", f"{flag} == 0"), then, otherwise),
        )


def _inside(node: tree.Node | None, outer: tree.Node) -> bool:
    return node is not None and outer.first < node.first <= outer.last


def _is_empty(node: tree.Node) -> bool:
    return isinstance(node, tree.Simple) and node.expression is None


def _has_default(run: list[_Section]) -> bool:
    return any(None in section.values for section in run)


def _unbraced(body: Suite) -> Suite:
    return Suite(body.items, body.declarations, body.names)


def _around(head: list[Item], body: Suite, tail: list[Item]) -> Suite:
    """A body between other statements. The tail is left out if nothing gets to it."""
    remark = k.opening_remark(body.items)
    return body.with_items(
        (*remark, *head, *body.items[len(remark) :], *([] if k.leaves(body) else tail))
    )
