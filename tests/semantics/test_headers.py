"""The names of the standard headers, against those of gcc and its C library."""

import re
import subprocess

import pytest

import cstar
from cstar.semantics import headers
from tests.support import needs
from tests.support.suites import gcc_errors

HEADERS = sorted({entry.header for entry in headers.every_name().values()} | {"tgmath.h"})
PROBES = {
    "types": "{} *v{n};",
    "macros": "#ifndef {}\n#error\n#endif",
    "calls": "#ifndef {}\n#error\n#endif",
    "functions": "int v{n} = sizeof &{};",
    "variables": "int v{n} = sizeof {};",
    "usual": "#ifndef {0}\n__typeof__({0}) *v{n};\n#endif",
}


def test_all_of_c17s_headers_are_known():
    assert len(HEADERS) == 29


@needs("gcc")
@pytest.mark.parametrize("header", HEADERS)
def test_a_header_has_the_names_that_gcc_gives_it(header):
    names, include = headers.names_of(header), f"#include <{header}>\n"
    probes = (PROBES[entry.kind].format(name, n=n) for n, (name, entry) in enumerate(names.items()))
    assert gcc_errors(include + "\n".join(probes)) == []

    def strictly(*options):
        command = ["gcc", "-std=c17", "-E", *options, "-"]
        return subprocess.run(command, input=include, capture_output=True, text=True).stdout

    theirs = re.findall(r"^#define ([A-Za-z]\w*)", strictly("-dM"), re.M)
    theirs += re.findall(r"^extern [\w *]*?\b([a-z]\w*) \(", strictly("-P"), re.M)
    # The standard lets a library add error numbers, signals and locale categories.
    assert {name for name in theirs if not re.match("E[A-Z0-9]|SIG|LC_", name)} <= names.keys()


@pytest.mark.parametrize(
    ("use", "header"),
    [("true", "stdbool.h"), ("NULL", "stdlib.h"), ("EOF", "stdio.h"), ("strlen(0)", "string.h")],
)
def test_the_message_names_the_header(use, header):
    (found,) = cstar.check(f"#include <stdint.h>\nuint64_t f() {{ return {use}; }}").diagnostics
    assert f"<{header}>" in found.message


@needs("gcc")
@pytest.mark.parametrize(
    "name", ["NULL", "size_t", "UINT64_C", "stdin", "printf", "getline", "time"]
)
@pytest.mark.parametrize("shape", ["uint64_t {};", "void f() {{ uint64_t {}; }}"])
def test_declaring_one_of_their_names_again(name, shape):
    text = "#include <stdint.h>\n#include <stdio.h>\n" + shape.format(name)
    assert cstar.check(text).ok == (not gcc_errors(text, options=["-std=c17"]))
