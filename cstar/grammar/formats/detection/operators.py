"""Are `? * + ( )` terminals, or the operators of EBNF?"""

import re

from cstar.diagnostics.display import quote
from cstar.grammar.formats.detection.hypothesis import Hypothesis
from cstar.grammar.formats.detection.named_terminals import names_its_terminals
from cstar.grammar.formats.grammar_file import OtherReading, Token, alternatives
from cstar.grammar.formats.notations import SUFFIXES
from cstar.language import tr


def decide(hypothesis: Hypothesis) -> Hypothesis:
    """The hypothesis, with the operators of EBNF if the file has them."""
    file = hypothesis.file
    if hypothesis.notation.operators == "strict":
        if opener := needless_parenthesis(hypothesis):
            message = tr("these parentheses only group, and are not terminals")
            file.warn_of_guess(opener, message, OtherReading.TERMINALS, "lecture")
        return hypothesis

    strict, loose = hypothesis.assuming(operators="strict"), hypothesis.assuming(operators="loose")
    is_named = names_its_terminals(strict)
    signs = likely_operators(loose)
    if is_named:
        signs += final_suffixes(strict)
    are_in_names = are_in_nonterminals(hypothesis, signs) or (
        not is_named and are_in_terminals(hypothesis, signs)
    )
    if signs and not are_in_names:
        if hypothesis.has_plain_arrow or not is_named:
            message = tr("this `{sign}` is read as an operator of EBNF", sign=signs[0].text)
            file.warn_of_guess(signs[0], message, OtherReading.A_TERMINAL, hypothesis.default)
        return strict if is_named else loose
    if word := possible_option(hypothesis):
        message = tr("{text} is read as one terminal", text=quote(word.text))
        file.warn_of_guess(word, message, OtherReading.AN_OPTION, "lecture")
    return hypothesis


def likely_operators(loose: Hypothesis) -> list[Token]:
    """Guess that signs are operators because of where they stand, as in `x (sep x)*`."""
    return [token for token in loose.tokens if token.metasymbol in (*SUFFIXES, "(")]


def final_suffixes(strict: Hypothesis) -> list[Token]:
    """Guess that signs are operators because they end an alternative, as in `S -> 'a' *`."""
    bodies = [body for right in strict.right_sides for body in alternatives(right)]
    return [body[-1] for body in bodies if len(body) > 1 and body[-1].metasymbol in SUFFIXES]


def are_in_nonterminals(hypothesis: Hypothesis, signs: list[Token]) -> bool:
    """Guess that the signs are all `?` in names because one has a rule, as in `else? -> a`."""
    return _defines_a_question(hypothesis) and all(sign.text == "?" for sign in signs)


def are_in_terminals(hypothesis: Hypothesis, signs: list[Token]) -> bool:
    """Guess that the signs are all `?` in names because each ends a terminal, as in `a null?`."""
    words = [word for word in _questions(hypothesis) if word.text[:-1] not in hypothesis.heads]
    return {sign.end for sign in signs} <= {word.end for word in words}


def possible_option(hypothesis: Hypothesis) -> Token | None:
    """Guess that a terminal may be an option because it ends with `?`, as in `S -> a b?`."""
    words = _questions(hypothesis)
    return words[0] if words and not _defines_a_question(hypothesis) else None


def needless_parenthesis(strict: Hypothesis) -> Token | None:
    """Guess that parentheses were meant as terminals because they do nothing, as in `( E )`."""
    for right in strict.right_sides:
        for index, opener in enumerate(right[:-2]):
            if opener.metasymbol != "(":
                continue
            inside, closer, *after = right[index + 1 : index + 4]
            has_suffix = bool(after) and after[0].metasymbol in SUFFIXES
            if inside.text in strict.heads and closer.text == ")" and not has_suffix:
                return opener
    return None


def _questions(hypothesis: Hypothesis) -> list[Token]:
    """The terminals that are a word and a `?`."""
    return [token for token in hypothesis.bare_terminals if re.fullmatch(r"\w+\?", token.text)]


def _defines_a_question(hypothesis: Hypothesis) -> bool:
    return any(head.endswith("?") for head in hypothesis.heads)
