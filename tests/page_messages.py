"""Finds the messages in the playground's HTML and JavaScript, for tests/messages.py.

Each comes with the names of the places that its call fills, or None if they are not known.
"""

import json
import re
from html.parser import HTMLParser

_STRING = r'"(?:[^"\\\n]|\\.)*"'
_CALL_START = re.compile(r"(?<!function )\b(?:tr(?!\([\w.\[\]]+\))|trPlural|trLater)\(")
# Babel's extractor would not tell which places a call fills.
CALL = re.compile(
    rf"(?P<function>tr|trPlural|trLater)\(\s*(?P<text>{_STRING})"
    rf"(?:,\s*(?P<plural>{_STRING}),\s*[\w.]+)?"
    r"(?:,\s*\{(?P<places>[^{}]*)\})?,?\s*\)"
)
_KEY = re.compile(r"(?:^|,)\s*(\w+)\s*(?=[:,]|$)")
_ATTRIBUTES = ("aria-label", "placeholder", "title")  # as in src/translation.js


def in_javascript(source):
    """The messages of the calls, but for `tr(variable)`, whose message `trLater` has marked."""
    source = re.sub(r"(?m)^//.*", "", source)
    for start in _CALL_START.finditer(source):
        call = CALL.match(source, start.start())
        if call is None:
            line = source[start.start() :].partition("\n")[0]
            raise ValueError(f"a message must be a plain string in double quotes: {line}")
        text = json.loads(call["text"])
        if call["plural"]:
            text = (text, json.loads(call["plural"]))
        given = frozenset(_KEY.findall(call["places"] or ""))
        yield text, None if call["function"] == "trLater" else given


def in_html(source):
    """Each text between two tags and each label, outside an element with `translate="no"`."""
    page = _Page()
    page.feed(source)
    return [(" ".join(text.split()), frozenset()) for text in page.texts if text.strip()]


class _Page(HTMLParser):
    def __init__(self):
        super().__init__()
        self.texts = []
        self._skipped_tag = None

    def handle_starttag(self, tag, attrs):
        if self._skipped_tag:
            return
        if ("translate", "no") in attrs:
            self._skipped_tag = tag
        else:
            self.texts += [value for name, value in attrs if name in _ATTRIBUTES]

    def handle_endtag(self, tag):
        if tag == self._skipped_tag:
            self._skipped_tag = None

    def handle_data(self, data):
        if not self._skipped_tag:
            self.texts.append(data)
