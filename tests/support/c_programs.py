"""Random C programs that nest what C★ lacks, and whose result C defines.

An operator's two operands run in an open order, so only one of them may have effects, and the
other reads only what no expression changes. Every effect leaves its trace in what is printed.
"""

import random

_STEADY, _CHANGING = ["a", "b", "c"], ["x", "y", "g"]
OTHER_TYPES = ["int", "unsigned", "long", "char", "unsigned char", "short", "uint64_t"]

_START = """#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#define LIMIT 3
#define STEP 1 + 1

{0} g = 5;
uint64_t trace;

{0} tick({0} n) {{
  trace = trace * 31 + n;
  g += 1;
  return n;
}}

{0} run({0} a, {0} t[]) {{
  {1} b = a + 1, c = 2;
  {2} x = 1;
  {3} y = a;
"""
_END = """}}

int main(void) {{
  {0} *t = calloc(4, sizeof({0}));
  for (uint64_t i = 0; i < 4; i++) {{
    uint64_t result = run(i * 3, t);
    printf("%lu %lu %lu\\n", result, trace, (uint64_t) g + t[0] + t[1] * 3 + t[2] * 5 + t[3] * 7);
  }}
  return 0;
}}
"""
_OPAQUE_HEADERS = '#include <assert.h>\n#include "opaque.h"\n#define OWN(n) ((n) + 1)\n'
_CONSTRUCTOR = "__attribute__((constructor)) void early(void) { trace = g; }\n\n"


class CGenerator:
    """With `types`, variables take any of them, and signed overflow must wrap (`-fwrapv`)."""

    def __init__(self, seed, types=("uint64_t",)):
        self.random = random.Random(seed)
        self.types = types
        self.count = 0

    def pick(self, *choices):
        return self.random.choice(choices)

    def chance(self, probability):
        return self.random.random() < probability

    def program(self):
        types = [self.pick(*self.types) for _ in range(4)]
        lines = [line for _ in range(3) for line in self.statement(3, ())]
        lines.append("return a + b * 3 + c * 5 + x * 7 + y * 11;")
        body = "".join(f"  {line}\n" for line in lines)
        return _START.format(*types) + body + _END.format(*types)

    def leaf(self, free):
        if self.chance(0.3):
            return self.pick("0", "1", "2", "7", "'a'", "LIMIT", "sizeof(uint64_t)", "-3")
        return self.pick(
            *_STEADY,
            *free,
            *["t[a % 4u]"] * ("g" in free and len(self.types) > 1),
            *["t[1]"] * ("g" in free),
        )

    def expression(self, depth, free):
        """`free` has the variables that it may read and change. Memory and calls go with `g`."""
        if depth == 0 or self.chance(0.12):
            return self.leaf(free)

        def inner(allowed=free):
            return self.expression(depth - 1, allowed)

        match self.random.randrange(0 if free else 4, 14):
            case 0:
                name = self.pick(*free)
                name = self.pick(name, "t[2]", "(*t)") if name == "g" else name
                return self.pick(f"{name}++", f"{name}--", f"(++{name})", f"(--{name})")
            case 1 | 2:
                name = self.pick(*free)
                rest = [other for other in free if other != name]
                name = self.pick(name, "t[3]") if name == "g" else name
                return f"({name} {self.pick('=', '=', '+=', '-=', '*=')} {inner(rest)})"
            case 3:
                return f"tick({inner([n for n in free if n != 'g'])})" if "g" in free else inner()
            case 4 | 5:
                return f"({inner()} {self.pick('&&', '||')} {inner()})"
            case 6:
                return f"{self.pick('!', '!', '~', '-', '+')}({inner()})"
            case 7:
                return f"({inner()} ? {inner()} : {inner()})"
            case 8:
                return f"({inner()}, {inner()})"
            case 9:
                operation = self.pick(
                    "<< 2", ">> 1", "& 7", "& 0xF0", "| 4", "^ 5", "& ~3", "/ 2", "% 3"
                )
                return (
                    f"((uint64_t) {inner()} {operation})"
                    if len(self.types) == 1
                    else f"({inner()} {operation})"
                )
        sides = [inner(), inner([])]
        self.random.shuffle(sides)
        return (
            f"({sides[0]} {self.pick('+', '-', '*', '<', '<=', '>', '>=', '==', '!=')} {sides[1]})"
        )

    def full(self, free=_CHANGING):
        return self.expression(self.pick(1, 2, 3), free)

    def test(self):
        text = self.full()
        return text[1:-1] if text[0] == "(" and self.is_enclosed(text) else text

    def is_enclosed(self, text):
        depth = 0
        return all(depth := depth + (c == "(") - (c == ")") for c in text[:-1])

    def block(self, head, depth, jumps, tail=""):
        lines = [
            line for _ in range(self.pick(1, 2, 3)) for line in self.statement(depth - 1, jumps)
        ]
        if (
            len(lines) == 1
            and not tail
            and not lines[0].startswith(self.types)
            and self.chance(0.5)
        ):
            return [head, f"  {lines[0]}"]
        return [f"{head} {{".strip(), *(f"  {line}" for line in lines), "}" + tail]

    def statement(self, depth, jumps):
        self.count += 1
        remark = f" {self.pick('// note {}', '/* note {} */').format(self.count)}" * self.chance(
            0.2
        )
        lines = self.compound(depth, jumps) if depth and self.chance(0.6) else [self.simple(jumps)]
        at = self.pick(0, -1)
        lines[at] += remark if "//" not in lines[at] else ""
        return [f"// about {self.count}"] * (len(lines) > 1 and self.chance(0.1)) + lines

    def simple(self, jumps):
        match self.random.randrange(0 if jumps else 2, 10):
            case 0 | 1:
                return f"if ({self.test()}) {self.pick(*jumps)};"
            case 2:
                return f"{self.full()};"
            case 3:
                index, op = self.pick("0", "LIMIT", "STEP", "a < b"), self.pick("=", "+=")
                return f"t[{index}] {op} {self.full(['x', 'y'])};"
            case 4:
                return f'printf("%lu,", (uint64_t) {self.full()});'
            case 5:
                return (
                    f"if ({self.test()}) return {self.full()};" if self.chance(0.3) else "c++, b--;"
                )
            case 6:
                return f"g {self.pick('+=', '-=')} tick({self.full(['x', 'y'])});"
        return f"{self.pick(*_STEADY)} {self.pick('=', '=', '+=', '*=')} {self.full()};"

    def compound(self, depth, jumps):
        turn, both = f"n{self.count}", ("break", "continue")
        match self.random.randrange(8):
            case 0:
                return self.block(f"if ({self.test()})", depth, jumps)
            case 1:
                first = self.block(f"if ({self.test()})", depth, jumps, " ")
                return [
                    *first[:-1],
                    "}",
                    *self.block(self.pick("else", f"else if ({self.test()})"), depth, jumps),
                ]
            case 2:
                name, test = self.pick("i", "j"), self.pick("", f" && {self.full()}")
                step = self.pick(f"{name}++", f"++{name}, {self.full()}", f"{name} += STEP")
                return self.block(
                    f"for (uint64_t {name} = 0; {name} < LIMIT{test}; {step})", depth, both
                )
            case 3:
                test = self.pick(
                    f"{turn}-- > 0", f"{turn}-- && {self.full()}", f"!(!--{turn} || {self.full()})"
                )
                return [f"uint64_t {turn} = 3;", *self.block(f"while ({test})", depth, both)]
            case 4:
                test = self.pick(f"--{turn}", f"--{turn} && {self.full()}", f"{turn} = 0, 0")
                return [
                    f"uint64_t {turn} = 3;",
                    *self.block("do", depth, both, f" while ({test});"),
                ]
            case 5:
                return self.switch(depth, jumps)
        name = self.pick(*_STEADY, "x")
        first, *rest = self.block("", depth, jumps, " ")
        value = self.pick("7", "y + 1", "y++ > 2", "tick(y)")
        shadow = f"  {self.pick(*self.types)} {name} = {value};"
        return [first, *[f"  tick({name});"] * self.chance(0.5), shadow, *rest[:-1], "}"]

    def switch(self, depth, jumps):
        labels = self.random.sample(["case 0:", "case 1:", "case 2:", "case LIMIT:", "default:"], 4)
        lines = [f"switch ({self.pick('a', 'x', f'(uint64_t) {self.full()} % 5')}) {{"]
        for label in labels:
            lines.append(f"  {label}")
            if self.chance(0.8) or label == labels[-1]:
                body = self.statement(depth - 1, tuple({*jumps, "break"} & {"break"}) + jumps[1:])
                is_declaration = any(line.startswith("uint64_t") for line in body[:2])
                lines += [f"    {line}" for line in (["{", *body, "}"] if is_declaration else body)]
                lines += ["    break;"] * self.chance(0.6)
        return [*lines, "}"]


class OpaqueGenerator(CGenerator):
    """Adds what a fix must leave alone: the macros of opaque.h, and forms that are not calls."""

    def program(self):
        text = super().program().replace("#define L", _OPAQUE_HEADERS + "#define L", 1)
        return text.replace("int main", _CONSTRUCTOR + "int main") if self.chance(0.3) else text

    def expression(self, depth, free):
        if depth == 0 or not self.chance(0.12):
            return super().expression(depth, free)
        inner, steady = super().expression(depth - 1, free), super().expression(depth - 1, [])
        changing = ["NEXT", "NEXT_ENCLOSED", f"TWICE(tick({steady}))"] if "g" in free else []
        return self.pick(
            *changing,
            "A_PLUS_ONE",
            "FOUR",
            f"NEVER({inner})",
            f"LENGTH({inner})",
            f"__builtin_expect({inner}, 0)",
            f"__builtin_choose_expr(LIMIT > 9, {inner}, 1)",
            f"(({{ tick(0); {inner}; }}))" if "g" in free else inner,
            f"((uint64_t) ((void*) t + ({inner} > 0) * 8) - (uint64_t) t)",
        )

    def simple(self, jumps):
        if not self.chance(0.25):
            return super().simple(jumps)
        macros = {"continue": "SKIP_IF", "break": "STOP_IF"}
        return self.pick(
            *(f"{{ {macros[jump]}({self.full()}); }}" for jump in jumps),
            "BUMP_X;",
            f"{{ uint64_t k = {self.full()}, m = k + A_PLUS_ONE; y += m; }}",
            f"{{ assert(1); uint64_t k = OWN({self.full()}); y += k; }}",
            f"{{ if ({self.test()}) TWO_TICKS(x++); }}",
            f"assert(({self.full()}) || 1);",
            '{ static_assert(sizeof(int) > 1 && LIMIT, "small"); x++; }',
            '__asm__ volatile ("" : "+r" (x) : "r" (y++));',
            '{ _Pragma("GCC unroll 2") for (int k = 0; k < 2; k++) y += k; }',
        )
