"""Faulty parsers for `lab test` to catch: Earley parsers on a grammar with one change."""

import random
from functools import cache

from cstar import grammar
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.parsing.earley import Earley
from cstar.lab.testing import causes, suite
from cstar.lab.testing.coverage import coverage_of_builtin
from cstar.lab.testing.running import Run
from cstar.lab.testing.trials import judge

cases = cache(suite.cases)


def changes(found, rng):
    """The kind of each change, a rule's index, and the bodies that take its place."""
    for index, (_, head, body) in enumerate(found.rules[1:], 1):
        if len(found.alternatives[head]) > 1:
            yield "alternative lost", index, []
        for at in range(len(body) + 1):
            yield "added", index, [(*body[:at], rng.choice(found.terminals[1:]), *body[at:])]
        for at in range(len(body)):
            without, twice = body[:at] + body[at + 1 :], body[: at + 1] + body[at:]
            yield "dropped", index, [without]
            yield "made optional", index, [body, without]
            yield "repeated", index, [body, twice]


def mutants(number, seed):
    rng = random.Random(seed)
    every = [
        (name, *one) for name in ("tp", "figure1") for one in changes(grammar.builtin(name), rng)
    ]
    return rng.sample(every, min(number, len(every)))


def substitutions(name):
    """The mutants of a grammar that take, at one place of one rule, another terminal too."""
    found = grammar.builtin(name)
    terminals = [terminal for terminal in found.terminals if terminal != "SYM_EOF"]
    return [
        (name, "replaced", index, [body, (*body[:at], other, *body[at + 1 :])])
        for index, (_, _, body) in enumerate(found.rules)
        for at, symbol in enumerate(body)
        for other in terminals
        if symbol in terminals and other != symbol
    ]


def _changed_grammar(mutant):
    name, _, index, bodies = mutant
    rules = [rule[1:] for rule in grammar.builtin(name).rules]
    rules[index : index + 1] = [(rules[index][0], body) for body in bodies]
    return grammar.Grammar(rules)


def _is_faulty(mutant):
    """Whether `compare` finds a program on which a mutant differs from its original."""
    original = grammar.builtin(mutant[0])
    return grammar.compare(_changed_grammar(mutant), original, max_length=8).sentence is not None


def _trials(mutant, seed):
    parser = Earley(Sets(_changed_grammar(mutant)))
    for case in cases(seed):
        if case.sentence:
            yield judge(case, Run(parser.parse(case.sentence).accepted), with_tree=False)


def is_missed(mutant):
    """Whether a faulty mutant passes."""
    return not any(trial.fault for trial in _trials(mutant, seed=0)) and _is_faulty(mutant)


def outcome(mutant, seed=0):
    """How many reports a mutant gets; None if it is not faulty."""
    reports = len(causes.bugs(list(_trials(mutant, seed)), coverage_of_builtin("tp")))
    return reports if reports or _is_faulty(mutant) else None
