"""Random C★ programs, written from Figure 1 without the project's grammars, and their mutations."""

import random

VOCABULARY = (
    "uint64_t void extern if else while return ( ) { } , ; = + - * / % == != < <= > >= "
    "a f 1 'c' \"s\""
).split()


class Generator:
    """Makes programs as lists of tokens. With `c_only`, a function's body is always a block."""

    def __init__(self, seed, *, c_only=True):
        self.random = random.Random(seed)
        self.c_only = c_only

    def chance(self, probability):
        return self.random.random() < probability

    def some(self, make, most):
        return [token for _ in range(self.random.randint(0, most)) for token in make()]

    def listed(self, make, least, most):
        items = [[*make(), ","] for _ in range(self.random.randint(least, most))]
        return [token for item in items for token in item][:-1]

    def program(self):
        includes = [] if self.c_only else self.some(lambda: ["#include", '"a.h"'], 2)
        return includes + self.some(self.declaration, 2) + self.declaration()

    def declaration(self):
        if self.chance(0.25):
            return ["extern"] * self.chance(0.4) + self.variables()
        result = ["void"] if self.chance(0.3) else self.type()
        parameters = self.listed(lambda: self.type() + self.name(), 0, 3)
        head = [*result, *self.name(), "(", *parameters, ")"]
        if self.chance(0.2):
            return ["extern", *head, ";"]
        return head + (self.block(3) if self.c_only or self.chance(0.8) else self.statement(2))

    def name(self):
        return [self.random.choice(["a", "b", "p", "count", "_x1", "iffy"])]

    def type(self):
        return ["uint64_t"] + ["*"] * self.chance(0.3)

    def variables(self):
        return ["uint64_t", *self.listed(lambda: self.type()[1:] + self.name(), 1, 3), ";"]

    def block(self, depth):
        declarations = self.some(self.variables, 1)
        return ["{", *declarations, *self.some(lambda: self.statement(depth - 1), 3), "}"]

    def statement(self, depth):
        match self.random.randrange(0 if depth > 0 else 4, 8):
            case 0 | 1:
                rest = ["else", *self.statement(depth - 1)] if self.chance(0.5) else []
                return ["if", *self.condition(), *self.statement(depth - 1), *rest]
            case 2:
                return ["while", *self.condition(), *self.statement(depth - 1)]
            case 3:
                return self.block(depth)
            case 4:
                return ["return", *(self.expression(2) if self.chance(0.7) else []), ";"]
            case 5:
                return [*self.call(2), ";"]
        target = self.name() if self.chance(0.7) else self.dereference(2)
        literal = self.random.choice(["'a'", r"'\n'", r"'\''", '""', r'"a \" // b\t"'])
        return [*target, "=", *([literal] if self.chance(0.2) else self.expression(3)), ";"]

    def condition(self):
        test = self.random.choice(["==", "!=", "<", "<=", ">", ">="])
        return ["(", *self.expression(1), test, *self.expression(1), ")"]

    def expression(self, depth):
        tokens = self.factor(depth)
        while self.chance(0.35):
            tokens += [self.random.choice("+-*/%"), *self.factor(depth)]
        return tokens

    def factor(self, depth):
        match self.random.randrange(0 if depth > 0 else 5, 12):
            case 0:
                return ["(", *self.expression(depth - 1), ")"]
            case 1:
                return ["-", *self.factor(depth - 1)]
            case 2:
                return ["(", *self.type(), ")", *self.factor(depth - 1)]
            case 3:
                return self.dereference(depth)
            case 4:
                return self.call(depth)
            case 5 | 6 | 7:
                return [self.random.choice(["0", "1", "42", "017", "0xFF", "18446744073709551615"])]
        return self.name()

    def dereference(self, depth):
        return [
            "*",
            *(self.name() if self.chance(0.5) else ["(", *self.expression(depth - 1), ")"]),
        ]

    def call(self, depth):
        return [*self.name(), "(", *self.listed(lambda: self.expression(depth - 1), 0, 3), ")"]


def mutate(tokens, rng, vocabulary=VOCABULARY):
    """The tokens with one of them deleted, inserted or replaced."""
    at = rng.randrange(len(tokens))
    new, width = rng.choice([([], 1), ([rng.choice(vocabulary)], 0), ([rng.choice(vocabulary)], 1)])
    return tokens[:at] + new + tokens[at + width :]


def layout(tokens):
    """The tokens as text, with a line for each statement."""
    return "".join(token + ("\n" if token in ";{}" else " ") for token in tokens)


def source_of_size(size, seed=0):
    """A valid program of about this many characters."""
    generator, parts = Generator(seed), []
    while size > 0:
        parts.append(layout(generator.declaration()))
        size -= len(parts[-1])
    return "".join(parts)
