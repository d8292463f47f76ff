"""The size and the speed of a built playground: `python -m tests.benchmarks.playground FOLDER`."""

import gzip
import statistics
import sys
import time
from pathlib import Path

from tests.benchmarks.editing import student_file
from tests.support.browser import browser_on, follow, settled

# From a typed character to the new list of problems.
EDIT = """text => new Promise((resolve) => {
  const start = performance.now();
  new MutationObserver((_, own) => { own.disconnect(); resolve(performance.now() - start); })
    .observe(document.getElementById("problems"), { childList: true });
  document.execCommand("insertText", false, text);
})"""


def main(folder):
    files = [path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()]
    sizes = sum(map(len, files)), sum(len(gzip.compress(data)) for data in files)
    print(f"Size: {sizes[0] / 1e6:.1f} MB, or {sizes[1] / 1e6:.1f} MB with gzip.")
    whole = student_file()
    text = whole[: whole.rindex("\n}\n", 0, len("".join(whole.splitlines(True)[:118]))) + 3]
    with browser_on(folder) as (page, address):
        start = time.perf_counter()
        page.goto(address)
        settled(page)
        print(f"Load, to the first answers: {time.perf_counter() - start:.1f} s.")
        for name, program in (("valid", text), ("with a slip", "".join(text.rsplit(";", 1)))):
            follow(page, program=program)
            page.press(".cm-content", "Control+End")
            times = []
            for _ in range(30):
                times.append(page.evaluate(EDIT, " "))
                settled(page)
            lines = text.count("\n")
            print(
                f"An edit to its errors, {lines} lines, {name}: {statistics.median(times):.0f} ms."
            )


if __name__ == "__main__":
    main(sys.argv[1])
