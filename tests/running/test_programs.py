"""Running right programs: steps, the limits of nesting, dialect selfie, and built trees."""

import keyword

import pytest

import cstar
from cstar.limits import MAX_NESTING
from tests.support import Fold


def run(text, dialect="tp", **options):
    return cstar.run(cstar.check(text, dialect=dialect), **options)


def main(body):
    return f"uint64_t g; uint64_t main() {{ uint64_t a, b; a = 0; {body} return a; }}"


@pytest.mark.parametrize(
    ("body", "steps"),
    [
        ("", 0),
        ("a = (uint64_t) 1;", 1),
        ("a = -1 + 2 * 3;", 4),
        ("if (a < 1) { } else a = 1;", 2),
        ("while (a < 3) a = a + 1;", 4 * 2 + 3 * 2),
        ("{ uint64_t* p; p = malloc(16); *(p + 1) = 1; a = *(p + 1); free(p); }", 2 + 2 + 3 + 1),
    ],
)
def test_the_count_of_steps_and_its_limit(body, steps):
    text, steps = main(body), steps + 2
    assert run(text).steps == steps
    assert run(text, max_steps=steps).fault is None
    stopped = run(text, max_steps=steps - 1)
    assert (stopped.fault.code, stopped.steps, stopped.status) == ("too-many-steps", steps - 1, 70)


def test_the_limit_of_steps_stops_any_endless_program_and_keeps_its_output():
    done = run(main("while (a == 0) putchar(65);"), max_steps=10)
    assert (done.output, done.fault.code) == (b"AAA", "too-many-steps")
    assert run("void main() { while (1) { } }", "selfie", max_steps=99).steps == 99
    assert run("void main() { main(); }", max_steps=99).fault.code == "too-many-steps"


def test_operands_and_arguments_run_from_left_to_right():
    text = """uint64_t g, *p;
    uint64_t next() { g = g + 1; return g; }
    uint64_t digits(uint64_t a, uint64_t b, uint64_t c) { return 100 * a + 10 * b + c; }
    uint64_t main() { p = calloc(4, 8); *(p + g) = next(); *(p + 1) = g + next() * 10;
      putchar(*p); putchar(*(p + 1)); return digits(g, next(), g); }"""
    done = run(text)
    assert (done.output, done.status) == (bytes([1, 21]), 233)


def test_a_pointer_less_a_result_of_the_library_is_still_a_pointer():
    text = """#include <stdio.h>\n#include <stdlib.h>
    uint64_t main() { uint64_t* p; p = calloc(9, 8); *(p + 5) = 42;
      return *(p + 7 - getchar() + 1); }"""
    assert run(text, stdin=b"\3").status == 42


def loops(depth, inside):
    declarations = "".join(f"uint64_t i{n};" for n in range(depth))
    starts = "".join(f"i{n} = 0; while (i{n} < 1) {{ i{n} = i{n} + 1;" for n in range(depth))
    return f"{{ {declarations} {starts} {inside} {'}' * depth} }}"


ARMS = "".join(f"if (a == {n}) a = {n + 7}; else " for n in range(5000))
DEEP = {
    "brackets": ("a = " + "(1 + " * 1000 + "a" + ")" * 1000 + ";", 1000),
    "prefixes": ("a = " + "- " * (MAX_NESTING - 2) + "7;", 7),
    "operators": ("a = a" + " + 1" * 11_000 + ";", 11_000),
    "arms": (f"a = 4990; {ARMS} a = 0;", 4997),
    "ifs": ("if (a < 1) " * 1000 + "a = 5;", 5),
    "bare loops": ("while (a < 1) " * 1000 + "a = 5;", 5),
    "loops": (loops(256, "a = a + i0 + i255; b = 2;") + "a = a + b;", 4),
    "a return": (loops(50, "{ uint64_t c; c = 9; return c; }"), 9),
}


@pytest.mark.parametrize(("body", "value"), DEEP.values(), ids=DEEP)
def test_the_stated_limits_of_nesting_hold(body, value):
    done = run(main(body))
    assert (done.fault, done.status) == (None, value % 256)


def test_a_part_shares_the_variables_and_adds_no_call_to_a_fault():
    leaves = "void f() { " + loops(40, "return;") + " exit(1); }\n"
    fault = run(leaves + main("f();" + loops(40, "a = b;"))).fault
    assert (fault.code, fault.line, fault.notes) == ("unassigned-read", 2, ())


@pytest.mark.parametrize(("parameters", "depth"), [(1, 100_000), (16, 30_000), (40, 25_000)])
def test_a_deep_recursion(parameters, depth):
    others = [f"a{n}" for n in range(1, parameters)]
    text = f"""uint64_t f({", ".join(f"uint64_t {a}" for a in ["n", *others])}) {{
      if (n == 0) return 0; return 1 + f({", ".join(["n - 1", *others])}); }}
    uint64_t main() {{ return f({depth}{", 1" * len(others)}) / 1000; }}"""
    assert run(text).status == depth // 1000


def test_a_name_of_the_program_is_never_one_of_pythons():
    names = {*keyword.kwlist, "stack", "t0", "load", "counter", "part0", "__builtins__"}
    names = sorted(names - {"if", "else", "while", "return", "for", "break", "continue"})
    functions = "".join(f"uint64_t {name}(uint64_t {name}) {{ return {name}; }}" for name in names)
    assert run(functions + main("".join(f"a = {n}(a + 1);" for n in names))).status == len(names)


def test_selfies_built_ins():
    text = """uint64_t minus = -3;
    uint64_t digits(uint64_t count, ...) { uint64_t* args; uint64_t n;
      var_start(args); n = 0;
      while (count) { n = n * 10 + var_arg(args); count = count - 1; }
      var_end(args); return n; }
    uint64_t gap(uint64_t n, ...) { uint64_t* args; var_start(args);
      return args - (args + 0 * var_arg(args)) + n; }
    int main(int argc, char** argv) { uint64_t* p;
      p = zalloc(sizeof(uint64_t*)); write(1, p, read(0, p, 8)); write(1, __func__, 4);
      write(2, (uint64_t*) *(argv + 1), 2);
      exit(digits(3, 1, 2, 3) + digits(0) + __LINE__ + minus + (argc == 2) + gap(1, 0)); }"""
    done = run(text, "selfie", stdin=b"abc", arguments=["hi"])
    assert (done.status, done.output, done.error_output) == (123 + 11 - 3 + 2, b"abcmain", b"hi")


def test_files_are_only_those_that_the_program_opens(tmp_path):
    text = """int main(int argc, char** argv) { uint64_t* p; char* name;
      p = malloc(8); name = (char*) *(argv + 1);
      if (open(name, 0, 0) != -1) return 1;
      if (write(3, "no", 2) != -1) return 2;
      write(open(name, 577, 420), "a\\nb", 3);
      write(1, p, read(open(name, 32768, 0), p, 8)); }"""
    done = run(text, "selfie", arguments=[str(tmp_path / "é")])
    assert (done.status, done.output, (tmp_path / "é").read_bytes()) == (0, b"a\nb", b"a\nb")


def test_a_transformed_tree_takes_fewer_steps():
    result = cstar.check(main("a = 1 + 2 + 3;"))
    before, after = cstar.run(result), cstar.run(cstar.analyze(Fold().visit(result.program)))
    assert (after.status, after.steps) == (before.status, before.steps - 2)


def test_a_tree_without_positions_has_faults_too():
    dump = cstar.to_json(cstar.parse(main("a = 1 / a;")), positions=False)
    fault = cstar.run(cstar.analyze(cstar.from_json(dump))).fault
    assert str(fault) == "<tree>: error: this divides by zero [division-by-zero]"


def test_wrong_uses_of_the_function_say_what_is_wanted():
    result = cstar.check(main(""))
    with pytest.raises(TypeError, match=r"cstar\.analyze"):
        cstar.run(result.program)
    with pytest.raises(TypeError, match="list"):
        cstar.run(result, arguments="one two")
    with pytest.raises(ValueError, match="syntax_only"):
        cstar.run(cstar.check(main(""), syntax_only=True))
