"""A model-written, student-style parser for C★, with slips that can be switched on by name.

The lexer gives tokens on demand. The parser has one method for each rule of Figure 1, peeks
ahead where two rules start alike, and climbs priorities in expressions. by_figure_1.tsv gives,
for each slip, a program on which it shows.
"""

import re
from string import ascii_letters, ascii_lowercase, digits, hexdigits

KEYWORDS = ("if", "else", "while", "return", "void", "extern", "uint64_t")
RESERVED = re.compile(
    "auto|break|case|char|const|continue|default|do|double|enum|float|for|goto|inline|int|long"
    "|register|restrict|short|signed|sizeof|static|struct|switch|typedef|union|unsigned|volatile"
    "|_(Alignas|Alignof|Atomic|Bool|Complex|Generic|Imaginary|Noreturn|Static_assert|Thread_local)"
)
INTEGER = re.compile("(0[xX][0-9a-fA-F]+)|(0[0-7]*)|([1-9][0-9]{0,19})")
FOREIGN = ("--", "++", "->", "<<", ">>", "+=", "-=", "*=", "/=", "%=")
TESTS = ("==", "!=", "<", "<=", ">", ">=")
PRIORITY = {"+": 1, "-": 1, "*": 2, "/": 2, "%": 2}
FIRST_EXPRESSION = ("(", "name", "integer", "-", "*")
END = ("end", "")


def node(*parts):
    return "[" + " ".join(parts) + "]"


class Lexer:
    """Cuts a text into (kind, text) pairs. The empty string stands for the end of the file."""

    def __init__(self, text, slip):
        if slip == "file_buffer_2048":
            text = text[:2048]
        if slip == "last_character_lost":
            text = text[:-1]
        if slip == "line_buffer_256":
            text = "\n".join(line[:255] for line in text.split("\n"))
        text = re.sub(r"\r\n?", "\n", text.removeprefix("\ufeff"))
        self.text = re.sub(r"\\[ \t]*\n", "", text)
        self.at = 0
        self.slip = slip

    def peek(self, count=1):
        return self.text[self.at : self.at + count]

    def get(self):
        char = self.peek()
        self.at += len(char)
        return char

    def span(self, allowed, limit=None):
        start = self.at
        while self.peek() and self.peek() in allowed and self.at - start != limit:
            self.at += 1
        return self.text[start : self.at]

    def skip_blanks(self, blanks):
        while True:
            self.span(blanks)
            if self.peek(2) == "//" and "\n" in blanks:
                while self.peek() not in ("\n", ""):
                    self.get()
            elif self.peek(2) == "/*":
                close = self.text.find("*/", self.at + 2)
                if close < 0:
                    raise SyntaxError("unclosed comment")
                self.at = close + 2
            else:
                return

    def token(self):
        self.skip_blanks(" \n\r\f\v" if self.slip == "tab_not_blank" else " \t\n\r\f\v")
        char = self.peek()
        if not char:
            return END
        letters = ascii_lowercase if self.slip == "no_capital_first" else ascii_letters
        if char in letters + "_":
            return self.word()
        if char in digits:
            return self.number()
        if char == '"':
            return self.string()
        if char == "'":
            return self.character()
        if char == "#":
            return self.directive()
        if self.slip == "minus_joins_number" and re.fullmatch("-[0-9]", self.peek(2)):
            return "integer", self.get() + self.number()[1]
        return self.operator()

    def word(self):
        allowed = ascii_letters + digits + "_"
        if self.slip == "name_range_stops_before_z":
            allowed = allowed.replace("z", "")
        word = self.get() + self.span(allowed, 30 if self.slip == "name_buffer_32" else None)
        for keyword in KEYWORDS:
            if (
                word == keyword
                or (self.slip == "keyword_starts_word" and word.startswith(keyword))
                or (self.slip == "word_starts_keyword" and keyword.startswith(word))
                or (self.slip == "keyword_ignores_case" and word.lower() == keyword)
                or (self.slip == "keyword_six_letters_compared" and word[:6] == keyword[:6])
            ):
                return keyword, word
        return ("reserved" if RESERVED.fullmatch(word) else "name"), word

    def number(self):
        allowed = digits + ascii_letters + "_."
        if self.slip == "number_range_stops_before_9":
            allowed = allowed.replace("9", "")
        text = self.get() + self.span(allowed)
        if text[-1] in "eEpP" and self.peek() in ("+", "-"):
            raise SyntaxError("malformed number")
        if self.slip == "number_swallows_letters" and text.isalnum():
            return "integer", text
        match = INTEGER.fullmatch(text)
        if not match or int(text, (16, 8, 10)[match.lastindex - 1]) >= 2**64:
            raise SyntaxError("malformed number")
        return "integer", text

    def escape(self, in_string):
        """Reads what follows a backslash."""
        if octal := self.span("01234567", 3):
            valid = int(octal, 8) < 256
        elif (char := self.get()) == "x":
            code = self.span(hexdigits)
            valid = code and int(code, 16) < 256
        elif char in ("u", "U"):
            size = 4 if char == "u" else 8
            code = self.span(hexdigits, size)
            point = int(code, 16) if len(code) == size else 0
            valid = point in b"$@`" if point < 0xA0 else point < 0xD800 or 0xDFFF < point < 0x110000
            valid = valid and in_string
        else:
            valid = char and char in "abfnrtv\\'\"?"
        if not valid:
            raise SyntaxError("bad escape")

    def string(self):
        start = self.at
        self.get()
        if self.slip == "string_first_character_untested":
            self.get()
        while (char := self.get()) != '"':
            if char == "'" and self.slip == "string_closed_by_either_quote":
                break
            if not char and self.slip == "string_closed_by_end_of_file":
                break
            if not char or (char == "\n" and self.slip != "string_spans_lines"):
                raise SyntaxError("unclosed string")
            if char == "\\":
                self.escape(in_string=True)
            if self.slip == "string_buffer_128" and self.at - start > 128:
                raise SyntaxError("string too long")
        return "string", self.text[start : self.at]

    def character(self):
        start = self.at
        self.get()
        if self.slip == "char_skips_blanks":
            self.span(" \t")
        char = self.get()
        if char == "'" and self.slip == "char_may_be_empty":
            return "char", "''"
        if char in ("", "'", "\n") or not char.isascii():
            raise SyntaxError("bad character")
        if char == "\\":
            self.escape(in_string=False)
        if self.slip == "char_read_like_string":
            while self.peek() not in ("'", "\n", ""):
                self.get()
        if self.get() != "'" and self.slip != "char_close_unchecked":
            raise SyntaxError("unclosed character")
        return "char", self.text[start : self.at]

    def directive(self):
        self.get()
        self.span(" \t")
        word = self.span(ascii_letters + digits + "_")
        if word != "include" and self.slip != "directive_word_unchecked":
            raise SyntaxError("unknown directive")
        return "include", word

    def header(self):
        """Reads the token after #include, where <x.h> is a string and nothing is escaped."""
        self.skip_blanks(" \t")
        if match := re.compile(r'<[^>\n]*>|"[^"\n]*"').match(self.text, self.at):
            self.at = match.end()
            return "string", match[0]
        return self.token()

    def operator(self):
        pair = self.peek(2)
        if pair in FOREIGN:
            raise SyntaxError(f"{pair} is not in C★")
        if pair in ("==", "!=", "<=", ">="):
            self.at += 2
            return pair, pair
        char = self.get()
        if char == "<" and self.slip == "less_eats_next":
            self.get()
        if char in "+-*/%=<>(){},;":
            return char, char
        if self.slip == "unknown_character_skipped":
            return self.token()
        if self.slip == "unknown_character_ends_file":
            return END
        raise SyntaxError(f"unknown character {char!r}")


class Parser:
    """Each rule's method reads its tokens and returns its tree, already printed."""

    def __init__(self, text, slip):
        self.lexer = Lexer(text, slip)
        self.slip = slip
        self.ahead = []
        self.previous = None
        self.external = False
        self.has_instruction = False
        self.depth = 0

    def on(self, slip):
        return slip is not None and self.slip == slip

    def peek(self, distance=0):
        while len(self.ahead) <= distance:
            last = self.ahead[-1][0] if self.ahead else self.previous
            self.ahead.append(self.lexer.header() if last == "include" else self.lexer.token())
        return self.ahead[distance][0]

    def advance(self):
        self.previous = self.peek()
        return self.ahead.pop(0)[1]

    def accept(self, kind):
        found = self.peek() == kind
        if found:
            self.advance()
        return found

    def refuse(self, wanted):
        raise SyntaxError(f"expected {wanted}, found {self.peek()}")

    def expect(self, kind, blind=None, optional=None):
        """Reads a token. The slip `blind` skips any token; `optional` does without one."""
        if self.peek() == kind or self.on(blind):
            return self.advance()
        return "" if self.on(optional) else self.refuse(kind)

    def programme(self):
        items = []
        if self.on("empty_file_refused") and self.peek() == "end":
            self.refuse("a program")
        while self.peek() == "include":
            items.append(self.include())
            if self.on("includes_if_for_while"):
                break
            if self.on("includes_follow_lacks_end") and self.peek() == "end":
                self.refuse("a definition")
        while True:
            if self.peek() in ("extern", "void", "uint64_t"):
                items.append(self.def_ou_decl())
            elif self.peek() == "include" and self.on("include_anywhere"):
                items.append(self.include())
            else:
                break
            if self.on("definitions_array_32") and len(items) > 32:
                self.refuse("fewer definitions")
        self.expect("end", blind="end_of_file_unchecked")
        return node("program", *items)

    def include(self):
        self.advance()
        return node("include", self.expect("string", blind="include_name_unchecked"))

    def def_ou_decl(self):
        stale = self.external and self.on("extern_flag_not_reset")
        self.external = self.accept("extern") or stale
        starred = self.peek(1) == "*"
        is_function = self.peek(3 if starred else 2) == "("
        if is_function or (self.peek() == "void" and not self.on("void_variable")):
            return self.fonction()
        if self.external and self.on("extern_only_for_functions"):
            self.refuse("a function")
        if self.external and self.on("extern_single_variable"):
            self.expect("uint64_t")
            variable = self.variable(first=True)
            self.expect(";")
            return node("extern", node("vars", variable))
        variables = self.def_vars(local=False)
        return node("extern", variables) if self.external else variables

    def fonction(self):
        head = [self.type_retour(), self.expect("name", blind="function_name_unchecked")]
        self.expect("(")
        head.append(self.parametres())
        self.expect(")", blind="parameters_close_unchecked")
        if self.external:
            self.expect(";", blind="prototype_semicolon_unchecked")
            return node("prototype", *head)
        body = self.bloc() if self.on("body_must_be_block") else self.instruction()
        return node("function", *head, body)

    def type_retour(self):
        if not self.accept("void"):
            return self.type()
        return "void*" if self.on("void_pointer_returned") and self.accept("*") else "void"

    def type(self, blind=None):
        self.expect("uint64_t", blind)
        pointer = self.accept("*")
        while self.on("type_stars_while_for_if") and self.accept("*"):
            pass
        return "uint64_t*" if pointer else "uint64_t"

    def parametres(self):
        items = []
        if self.peek() != ")":
            items.append(self.parametre())
            while self.accept(","):
                if self.on("parameters_trailing_comma") and self.peek() == ")":
                    break
                items.append(self.parametre(blind="later_parameter_type_unchecked"))
                if self.on("parameters_if_for_while"):
                    break
        if self.on("parameters_array_8") and len(items) > 8:
            self.refuse("fewer parameters")
        return node("parameters", *items)

    def parametre(self, blind=None):
        kind = self.type_retour() if self.on("parameter_calls_return_type") else self.type(blind)
        return node(kind, self.expect("name", optional="parameter_name_optional"))

    def def_vars(self, local):
        if not (self.on("void_variable") and self.accept("void")):
            self.expect("uint64_t", blind="extern_type_unchecked")
        items = [self.variable(first=True)]
        while self.accept(","):
            if self.on("variables_trailing_comma") and self.peek() == ";":
                break
            items.append(self.variable(first=False))
        self.expect(";", blind=None if local else "global_semicolon_unchecked")
        return node("vars", *items)

    def variable(self, first):
        pointer = (first or not self.on("later_variable_has_no_star")) and self.accept("*")
        name = self.expect("name", blind=None if first else "later_variable_name_unchecked")
        return "*" + name if pointer else name

    def instruction(self):
        kind = self.peek()
        if kind == "if":
            return self.if_then_else()
        if kind == "while":
            return self.while_loop()
        if kind == "{":
            return self.bloc()
        if kind == "uint64_t" and self.on("declaration_is_instruction"):
            return self.def_vars(local=True)
        if kind == ";" and self.on("empty_instruction"):
            return self.advance()
        if kind == "return":
            tree = self.retour()
            self.expect(";", optional="return_semicolon_optional")
        elif kind == "name" and self.peek(1) == "(":
            tree = self.expression() if self.on("call_read_as_expression") else self.appel()
            self.expect(";", blind="call_semicolon_unchecked")
        else:
            tree = self.affectation()
            self.expect(";", optional="assignment_semicolon_optional")
        return tree

    def if_then_else(self):
        self.advance()
        self.expect("(", blind="if_open_unchecked")
        test = self.condition()
        self.expect(")")
        nested = self.peek() == "if"
        if nested and self.on("tree_else_goes_outward"):
            self.advance()
            self.expect("(")
            inner = self.condition()
            self.expect(")")
            branches = [node("if", inner, self.instruction())]
            if self.accept("else"):
                branches.append(self.instruction())
        else:
            branches = [self.instruction()]
        while self.accept("else"):
            branches.append(self.bloc() if self.on("else_calls_block") else self.instruction())
            if not self.on("else_while_for_if"):
                break
        if len(branches) == 1 and (
            (self.peek() == "*" and self.on("else_follow_lacks_star"))
            or (self.peek() == "end" and self.on("else_follow_lacks_end"))
        ):
            self.refuse("else or an instruction")
        return node("if", test, *branches)

    def while_loop(self):
        self.advance()
        self.expect("(")
        test = self.condition()
        self.expect(")", blind="while_close_unchecked")
        body = self.instruction()
        if self.on("while_copied_with_else") and self.accept("else"):
            return node("while", test, body, self.instruction())
        return node("while", test, body)

    def affectation(self):
        if self.on("target_read_as_factor"):
            target = self.facteur()
        elif self.accept("*"):
            target = self.dereferencement()
        else:
            target = self.expect("name")
        stored = target.startswith("[")
        self.expect("=", blind="store_assign_unchecked" if stored else None)
        if stored and self.on("store_calls_expression"):
            return node("=", target, self.expression())
        return node("=", target, self.cote_droit())

    def dereferencement(self):
        if self.on("dereference_calls_factor"):
            return node("at", self.facteur())
        if not self.accept("("):
            return node("at", self.expect("name", blind="dereference_name_unchecked"))
        inner = self.expression()
        self.expect(")")
        return node("at", inner)

    def appel(self):
        name = self.advance()
        self.advance()
        arguments = self.arguments()
        self.expect(")")
        return node("call", name, *arguments)

    def arguments(self):
        if self.peek() not in (*FIRST_EXPRESSION, "char", "string") or (
            self.peek() == "-" and self.on("arguments_first_lacks_minus")
        ):
            return []
        read = self.cote_droit if self.on("argument_calls_right_side") else self.expression
        items = [read()]
        while self.accept(","):
            if self.on("arguments_trailing_comma") and self.peek() == ")":
                break
            items.append(read())
            if self.on("arguments_if_for_while"):
                break
        return items

    def cote_droit(self):
        return self.advance() if self.peek() in ("char", "string") else self.expression()

    def condition(self):
        left = self.expression()
        if self.peek() == ")" and self.on("comparison_optional"):
            return left
        if self.peek() not in TESTS and not (self.peek() == "=" and self.on("assign_is_test")):
            self.refuse("a comparison")
        operator = self.advance()
        read = self.cote_droit if self.on("comparison_calls_right_side") else self.expression
        tree = node(operator, left, read())
        while self.on("comparisons_chain") and self.peek() in TESTS:
            tree = node(self.advance(), tree, read())
        return tree

    def retour(self):
        self.advance()
        if self.peek() == "*" and self.on("return_first_lacks_star"):
            return node("return")
        if self.peek() in FIRST_EXPRESSION or self.on("return_needs_value"):
            return node("return", self.expression())
        return node("return")

    def bloc(self):
        self.expect("{")
        self.depth += 1
        if self.on("scope_stack_8") and self.depth > 8:
            self.refuse("fewer nested blocks")
        items = []
        while self.peek() == "uint64_t":
            if self.on("instruction_flag_not_reset") and self.has_instruction:
                self.refuse("an instruction")
            items.append(self.def_vars(local=True))
            if self.on("declarations_follow_lacks_close") and self.peek() == "}":
                self.refuse("an instruction")
        while self.peek() not in ("}", "end"):
            self.has_instruction = True
            returns = self.peek() == "return"
            items.append(self.instruction())
            if returns and self.on("return_ends_block"):
                break
            if self.on("block_array_64") and len(items) > 64:
                self.refuse("fewer instructions")
        self.expect("}", blind="block_closed_by_end_of_file")
        self.depth -= 1
        if self.depth == 0:
            self.has_instruction = False
        return node("block", *items)

    def priority(self):
        if self.peek() == "%" and self.on("tree_modulo_like_plus"):
            return 1
        return PRIORITY.get(self.peek(), 0)

    def expression(self, lowest=1):
        tree = self.facteur()
        while (level := self.priority()) >= lowest:
            operator = self.advance()
            right = self.expression(level if self.on("tree_right_associative") else level + 1)
            tree = node(operator, tree, right)
            if level == 2 and self.on("products_if_for_while") and self.priority() == 2:
                break
        return tree

    def facteur(self):
        if self.peek() == "name":
            return self.appel() if self.peek(1) == "(" else self.advance()
        if self.accept("-"):
            if self.on("minus_only_before_atom") and self.peek() not in ("integer", "name"):
                self.refuse("a number or a name")
            greedy = self.on("tree_minus_takes_expression")
            return node("negate", self.expression() if greedy else self.facteur())
        if self.accept("*"):
            return self.dereferencement()
        if self.peek() == "(" and self.peek(1) == "uint64_t":
            return self.cast()
        if self.accept("("):
            tree = self.expression()
            self.expect(")", blind="parenthesis_close_unchecked")
            return tree
        if self.peek() == "char" and self.on("char_is_factor"):
            return self.advance()
        return self.expect("integer")

    def cast(self):
        self.advance()
        kind = self.advance() if self.on("cast_has_no_star") else self.type()
        self.expect(")", blind="cast_close_unchecked")
        greedy = self.on("tree_cast_takes_term")
        return node("cast", kind, self.expression(2) if greedy else self.facteur())


def parse(text, slip=None):
    """Returns the printed tree of a program, or raises SyntaxError. `slip` names one bug."""
    try:
        return Parser(text, slip).programme()
    except RecursionError:
        raise SyntaxError("nested too deeply") from None
