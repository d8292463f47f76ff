"""From an edit to its diagnostics, beside clangd: `python -m tests.benchmarks.editing`."""

import itertools
import re
import shutil
import statistics
import tempfile
import time
from pathlib import Path

from tests.benchmarks.speed import ms, table
from tests.support import EXAMPLES, command, selfie_root
from tests.support.client import Client


def student_file():
    (sort,) = [path.read_text("utf-8") for path in EXAMPLES if path.name == "sort.c"]
    head, _, body = sort.partition("uint64_t seed;")
    copies = (re.sub(r"\b(draw|insert|main)\b", rf"\g<0>{n}", body) for n in range(8))
    return head + "uint64_t seed;" + "".join(copies)


def edits(client, uri, text, has_slip):
    """Each step types or deletes a character in the middle of the file, and gives its time."""
    lines = text.split("\n")
    line = next(
        n for n in range(len(lines) // 2, len(lines)) if re.match(r" +\w+ = .*;$", lines[n])
    )
    end, versions = len(lines[line]) - 1, itertools.count(2)
    client.open(uri, text)
    client.published(1)
    if has_slip:
        client.change(uri, version := next(versions), (line, end, line, end + 1), "")
        client.published(version)
    for version in versions:
        start, is_typing = time.perf_counter(), version % 2 == has_slip
        client.change(uri, version, (line, end, line, end + 2 * (not is_typing)), "+1" * is_typing)
        found = client.published(version)
        yield time.perf_counter() - start
        assert not has_slip or found


def servers(folder, dialect):
    # selfie's own flags; and no warnings, which clangd would spend its time on.
    flags = ["-w", *["-Duint64_t=unsigned long"] * (dialect == "selfie")]
    Path(folder, "compile_flags.txt").write_text("\n".join(flags))
    found = {"cstar": Client(command("server", "--dialect", dialect))}
    if shutil.which("clangd"):
        found["clangd"] = Client(["clangd", "--log=error", "--background-index=false"])
    return found


def resident(client):
    status = Path(f"/proc/{client.process.pid}/status").read_text()
    return int(re.search(r"VmRSS:\s*(\d+)", status)[1]) / 1024


def main():
    files = [("300 lines", student_file(), "tp")]
    if selfie_root():
        files.append(("selfie.c", (selfie_root() / "selfie.c").read_text("utf-8"), "selfie"))
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        uri = Path(folder, "a.c").as_uri()
        for (name, text, dialect), has_slip in itertools.product(files, (False, True)):
            clients = servers(folder, dialect)
            steps = (edits(client, uri, text, has_slip) for client in clients.values())
            times = [*itertools.islice(zip(*steps, strict=True), 5, 65)]
            ours, *peer = map(statistics.median, zip(*times, strict=True))
            against = [ms(peer[0]), f"{ours / peer[0]:.2f}"] if peer else ["absent", ""]
            rows.append((name + ", with a slip" * has_slip, ms(ours), *against))
            for client in clients.values():
                client.close()
        table("An edit", ("file", "cstar, ms", "clangd, ms", "time, with clangd at 1"), rows)
        client = Client(command("server"))
        steps = edits(client, uri, files[0][1], has_slip=True)
        for count, total in ((1000, "1,000"), (9000, "10,000")):
            sum(itertools.islice(steps, count))
            print(f"After {total} edits, the server holds {resident(client):.1f} MB.")
        client.close()


if __name__ == "__main__":
    main()
