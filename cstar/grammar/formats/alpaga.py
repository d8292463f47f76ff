"""Files for ALPAGA, the LL(1) parser generator of a kindred course. Only the rules are kept.

tokens SYM_EOF SYM_INTEGER<int>
non-terminals S
axiom S
{ some OCaml }
rules
S -> SYM_INTEGER SYM_EOF { $1 }
"""

import re
from itertools import pairwise

from cstar.diagnostics.display import quote
from cstar.grammar.formats.grammar_file import GrammarFile, Token
from cstar.grammar.formats.tool_files import keep_only, tokens_of
from cstar.language import tr
from cstar.syntax.comments import COMMENT, OPEN_COMMENT

_TOKEN = re.compile(rf"{COMMENT}|{OPEN_COMMENT}|<[^<>\r\n]*>|->|non-terminals|\w+|\S")
_KEYWORDS = ("tokens", "non-terminals", "axiom")


def strip(file: GrammarFile) -> None:
    """Leave the rules without their actions, and note the axiom."""
    tokens = [token for token in tokens_of(file, _TOKEN) if not token.text.startswith("{")]
    texts = [token.text for token in tokens]
    if "rules" not in texts:
        advice = tr("ALPAGA has it between the declarations and the first rule")
        raise file.refuse(Token("", 0), tr("the line `rules` is missing"), advice)
    at = texts.index("rules")
    declared = _declarations(tokens[:at])
    rules = tokens[at + 1 :]
    if declared["axiom"]:
        file.start = declared["axiom"][0]
    _warn_of_missing_rules(file, declared["non-terminals"], rules)
    keep_only(file, rules)


def _declarations(tokens: list[Token]) -> dict[str, list[Token]]:
    """The names that follow each keyword."""
    declared: dict[str, list[Token]] = {keyword: [] for keyword in _KEYWORDS}
    keyword = None
    for token in tokens:
        if token.text in _KEYWORDS:
            keyword = token.text
        elif keyword and token.text.isidentifier():
            declared[keyword].append(token)
    return declared


def _warn_of_missing_rules(file: GrammarFile, declared: list[Token], rules: list[Token]) -> None:
    heads = {token.text for token, following in pairwise(rules) if following.text == "->"}
    without_rule = {token.text for token in rules} - heads
    for name in declared:
        if name.text in without_rule:
            message = tr(
                "the non-terminal {name} has no rule, so it is read as a terminal",
                name=quote(name.text),
            )
            file.warn(name, "misspelt-symbol", message, tr("give it a rule"))
