"""Filled sheets, and the folders of made-up students, whose right results are known."""

import random

from cstar import grammar
from cstar.grammar import loading
from cstar.lab.tables import blank, writers


def filled(found, changes=(), spell=str, separator=" ", with_rules=True):
    """The rows of a sheet that is filled from the grammar tools, but for some cells."""
    sets, cells, changes = grammar.sets(found), grammar.table(found).cells, dict(changes)
    pages = blank.pages(found)
    for index, head in enumerate(found.nonterminals, 2):
        pages["NULL"][index][1] = changes.get(("NULL", head), str(head in sets.nullable))
        for name, members in (("FIRST", sets.first[head]), ("FOLLOW", sets.follow[head])):
            text = separator.join(map(spell, sorted(members))) or "∅"
            pages[name][index][1] = changes.get((name, head), text)
        for column, terminal in enumerate((*found.terminals, "$"), 1):
            rules = ",".join(str(entry.rule.number) for entry in cells[head].get(terminal, ()))
            pages["Table"][index][column] = changes.get((head, terminal), rules)
    if not with_rules:
        del pages["Rules"]
    return [row for page in pages.values() for row in page]


def own_grammar(seed, *changes):
    """The text of a grammar of C★ with other names and another order, right but for `changes`."""
    rng = random.Random(seed)
    text = loading.builtin_text("tp")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    first, *rules = (f"{rule}\n" for rule in grammar.parse(text).rules)
    rng.shuffle(rules)
    return (first + "".join(rules)).replace("autres_", rng.choice(["suite_", "reste_", "fin_"]))


def write_student(folder, text, changes=(), sheet="tables.csv"):
    """A folder with a grammar, and a sheet without its rules that is right but for some cells."""
    (folder / sheet).parent.mkdir(parents=True)
    (folder / "ma grammaire.grammar").write_text(text, "utf-8")
    rows = filled(grammar.parse(text), changes, with_rules=False)
    (folder / sheet).write_bytes(writers.as_csv_file(rows))
