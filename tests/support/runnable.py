"""Random C★ programs that end, and whose output C defines.

Only a statement has effects, so the order of operands does not matter. Each literal has a cast,
so that C computes in 64 unsigned bits. An index is reduced to fit its block, and a divisor is odd.
"""

import random

_NUMBERS = [0, 1, 2, 3, 7, 10, 255, 2**31, 2**32 - 1, 2**32, 2**63, 2**64 - 1]
_START = """#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
uint64_t g, h, *heap;
void show(uint64_t n) { uint64_t* form; form = "%lu\\n"; printf(form, n); }
"""
_MAIN = """uint64_t main() {{
  uint64_t i;
  heap = calloc(8, 8);
  i = 0;
  while (i < 3) {{ show({call}); i = i + 1; }}
  while (i < 11) {{ show(*(heap + i - 3)); i = i + 1; }}
  return g + h;
}}
"""


class RunnableGenerator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pure, self.impure = [], []  # the functions so far, each with its count of parameters
        self.loops = 0

    def pick(self, *choices):
        return self.random.choice(choices)

    def program(self):
        functions = [self.pure_function(f"f{n}") for n in range(2)]
        functions += [self.impure_function(f"p{n}") for n in range(2)]
        return _START + "".join(functions) + _MAIN.format(call=self.call(self.impure[-1], 0, ["i"]))

    def head(self, name):
        parameters = [f"a{n}" for n in range(self.pick(1, 2, 3, 9, 20))]
        return f"uint64_t {name}({', '.join(f'uint64_t {a}' for a in parameters)})", parameters

    def pure_function(self, name):
        """It calls itself on a smaller first argument."""
        head, names = self.head(name)
        arguments = ["a0 / 1000003", *(self.expression(1, names) for _ in names[1:])]
        first, second = self.expression(2, names), self.expression(1, names)
        again = f"{second} {self.pick('+', '-', '*')} {name}({', '.join(arguments)})"
        self.pure.append((name, len(names)))
        return f"{head} {{\nif (a0 < 5) return {first};\nreturn {again};\n}}\n"

    def impure_function(self, name):
        head, names = self.head(name)
        body = "".join(self.statement(3, names) for _ in range(4))
        end = f"return {self.expression(2, names)};"
        self.impure.append((name, len(names)))
        return f"{head} {{\n{body}{end}\n}}\n"

    def statement(self, depth, names):
        inner = depth - 1
        match self.random.randrange(0 if depth else 5, 11):
            case 0:
                return f"if ({self.condition(names)}) {self.block(inner, names)}"
            case 1:
                branches = self.block(inner, names), self.statement(inner, names)
                return f"if ({self.condition(names)}) {'else '.join(branches)}"
            case 2:
                self.loops += 1
                i = f"i{self.loops}"
                turn = f"{{ {self.block(inner, names)} {i} = {i} + 1; }}"
                return f"{{ uint64_t {i}; {i} = 0; while ({i} < {self.pick(0, 1, 3)}) {turn} }}\n"
            case 3:
                return self.block(inner, names)
            case 4:
                return f"if ({self.condition(names)}) return {self.expression(2, names)};\n"
            case 5 if self.impure:
                return f"{self.pick(*names)} = {self.call(self.pick(*self.impure), 1, names)};\n"
            case 6:
                return f"show({self.expression(3, names)});\n"
            case 7:
                return f"{self.word(1, names)} = {self.expression(2, names)};\n"
        return f"{self.pick(*names, 'g', 'h')} = {self.expression(3, names)};\n"

    def block(self, depth, names):
        """Its local may hide another, or a global."""
        local = self.pick("x", "y", "a0", "g")
        first = self.expression(1, [name for name in names if name != local], is_closed=True)
        body = "".join(self.statement(depth, [*names, local]) for _ in range(2))
        return f"{{ uint64_t {local}; {local} = {first};\n{body}}}\n"

    def condition(self, names):
        test = self.pick("==", "!=", "<", "<=", ">", ">=")
        return f"{self.expression(1, names)} {test} {self.expression(1, names)}"

    def call(self, function, depth, names):
        name, count = function
        return f"{name}({', '.join(self.expression(depth, names) for _ in range(count))})"

    def word(self, depth, names):
        index = f"({self.expression(depth, names)}) % 4"
        bytes_on = f"(uint64_t*) ((uint64_t) heap + 8 * ({index}))"
        return (
            f"*({self.pick(f'heap + {index}', f'{index} + heap', f'heap + 7 - {index}', bytes_on)})"
        )

    def expression(self, depth, names, is_closed=False):
        """A closed expression reads no global."""
        number = f"(uint64_t) {self.pick(*_NUMBERS):#x}"
        if is_closed:
            return f"{self.pick(number, *names)} + {number}"
        inner = depth - 1
        match self.random.randrange(0 if depth else 8, 10):
            case 0 | 1 | 2:
                left, right = self.expression(inner, names), self.expression(inner, names)
                return self.pick("{} {} {}", "({}) {} ({})").format(left, self.pick(*"+-*"), right)
            case 3:
                divisor = f"(({self.expression(inner, names)}) * 2 + 1)"
                return f"({self.expression(inner, names)}) {self.pick('/', '%')} {divisor}"
            case 4:
                return f"-({self.expression(inner, names)})"
            case 5:
                return self.word(inner, names)
            case 6 if self.pure:
                return self.call(self.pick(*self.pure), 0, names)
            case 7:
                return f"(uint64_t) (heap + ({self.expression(inner, names)}) % 8 - (heap + 5))"
            case 8:
                return number
        return self.pick(*names, "g", "h")
