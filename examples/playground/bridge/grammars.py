"""The Grammar view: a grammar's problems, the reports on it, and the trees of a sentence."""

import cstar
from cstar import grammar
from cstar.grammar.parsing.derivation import Tree
from cstar.grammar.parsing.sentence import Sentence, is_program
from cstar.grammar.symbols import text_of
from cstar.language import tr_in

from .data import Data, Document

FILE = "mine.grammar"
_MAX_SUMMARY = 30  # tokens that a folded node shows


def parsed(state: Data) -> grammar.Grammar:
    """The grammar in the editor. Raises CStarError."""
    return grammar.parse(state["grammar"], filename=FILE)


def sentence(state: Data, rules: grammar.Grammar) -> Sentence:
    """The sentence. As for `cstar grammar trace`, it is a program if the terminals are SYM_*."""
    text: str = state["sentence"]
    if not is_program(rules, text):
        return text
    tokens = cstar.tokenize(text, filename=tr_in("playground", "your sentence"))
    return tokens if "SYM_EOF" in rules.terminals else tokens[:-1]


def problems(state: Data) -> list[Data]:
    """The errors or the warnings of the grammar's text."""
    source = Document(state["grammar"], FILE)
    try:
        found = parsed(state).warnings
    except cstar.CStarError as error:
        found = error.diagnostics
    return [source.problem(one) for one in found]


def report(state: Data) -> str:
    """The page of `cstar grammar report`."""
    return grammar.report(parsed(state))


def rewriting(state: Data) -> str:
    """What `cstar grammar rewrite` prints."""
    return grammar.rewrite(parsed(state)).render()


def comparison(state: Data) -> str:
    """What `cstar grammar compare` prints."""
    return grammar.compare(parsed(state)).render()


def trees(state: Data) -> Data:
    """The trees of the sentence and, if the grammar is LL(1), what `grammar trace` prints."""
    rules = parsed(state)
    words = sentence(state, rules)
    found = grammar.trees(rules, words)
    shared = Tree.shared(found.trees) if found.trees else set()
    return {
        "summary": found.summary,
        "trees": [_nodes(tree, shared) for tree in found.trees],
        "trace": grammar.trace(rules, words).render() if grammar.check(rules).ok else "",
    }


def _nodes(tree: Tree, shared: set[object]) -> list[Data]:
    """A tree's nodes in prefix order. One differs if another tree lacks it."""
    nodes = []
    for vertex in tree.vertices:
        node: Data = {"label": vertex.symbol, "depth": vertex.depth}
        if vertex.rule is None and vertex.symbol.startswith("SYM_"):
            node["label"] = vertex.lexeme  # with such names, a program's tree is twice as wide
        elif vertex.rule is None:
            node["detail"] = "" if vertex.lexeme == text_of(vertex.symbol) else vertex.lexeme
        elif vertex.below:
            end = min(vertex.end, vertex.start + _MAX_SUMMARY)
            node["summary"] = tree.text(vertex.start, end)
        else:
            node["detail"] = "ε"
        node["style"] = "differs" if vertex.differs(shared) else ""
        nodes.append(node)
    return nodes
