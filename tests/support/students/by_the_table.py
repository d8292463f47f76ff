"""A parser with a function for each row of the LL(1) table: `python by_the_table.py FILE`.

It prints its tree between brackets. The variable SLIP names a slip to switch on.
"""

import os
import re
import sys

KEYWORDS = ["uint64_t", "void", "extern", "if", "else", "while", "return"]
TESTS = {"==", "<", "<=", ">", ">=", "!="}
FIRST_EXPRESSION = {"name", "number", "(", "-", "*"}
FIRST_INSTRUCTION = {"if", "while", "*", "name", "return", "{"}
FIRST_DECLARATION = {"extern", "void", "uint64_t"}
FOLLOW_EXPRESSION = {")", ";", ",", *TESTS}
FOLLOW_INSTRUCTION = {"}", "eof", *FIRST_INSTRUCTION, *FIRST_DECLARATION}
TOKEN = re.compile(
    r"""(?P<word>[A-Za-z_]\w*)|(?P<number>\d+)|(?P<char>'[^'\n]')|(?P<string>"[^"\n]*")"""
    r"|#include|[=!<>]=|\S"
)


class Parser:
    def __init__(self, text, slip=None):
        self.slip = slip
        if slip == "file_buffer":
            text = text[:4096]
        if slip == "line_buffer":
            text = "\n".join(re.findall(r".{1,255}", text))
        if slip == "last_line_lost":
            text = text[: text.rfind("\n") + 1]
        self.tokens = [(self.kind_of(found), found[0]) for found in TOKEN.finditer(text)]
        if slip == "stray_characters_skipped":
            self.tokens = [token for token in self.tokens if token[0] not in "@$`?\\"]
        if slip == "token_array" and len(self.tokens) > 1024:
            raise SyntaxError("too many tokens")
        self.tokens.append(("eof", ""))
        self.position = self.depth = 0

    def kind_of(self, found):
        text = found[0]
        if found.lastgroup == "string" and self.slip == "string_buffer" and len(text) > 64:
            raise SyntaxError("string too long")
        if found.lastgroup == "number" and self.slip == "int_numbers" and int(text) >= 2**31:
            raise SyntaxError("bad number")
        if found.lastgroup != "word":
            return found.lastgroup or text
        if self.slip == "name_buffer" and len(text) > 31:
            raise SyntaxError("name too long")
        if self.slip == "no_digits" and text != "uint64_t" and re.search(r"\d", text):
            raise SyntaxError("bad character")
        if self.slip == "no_z" and "Z" in text:
            raise SyntaxError("bad character")
        for keyword in KEYWORDS:
            if (
                text == keyword
                or (self.slip == "name_starts_keyword" and keyword.startswith(text))
                or (self.slip == "keyword_starts_name" and text.startswith(keyword))
                or (self.slip == "keyword_before_underscore" and text.startswith(keyword + "_"))
                or (self.slip == "keywords_in_any_case" and text.lower() == keyword)
            ):
                return keyword
        return "name"

    @property
    def next(self):
        return self.tokens[self.position][0]

    def advance(self):
        text = self.tokens[self.position][1]
        self.position = min(self.position + 1, len(self.tokens) - 1)
        return text

    def take(self, kind):
        return self.next == kind and self.advance()

    def expect(self, kind, place=""):
        """The slips `PLACE unchecked`, `PLACE optional` and `PLACE takes KIND` act here."""
        if self.next == kind or self.slip in (f"{place} unchecked", f"{place} takes {self.next}"):
            return self.advance()
        if self.slip != f"{place} optional":
            raise SyntaxError(f"expected {kind}, found {self.next}")
        return ""

    def empty(self, follow, row):
        """An empty rule. The slip `ROW lacks KIND` acts here."""
        if self.next not in follow or self.slip == f"{row} lacks {self.next}":
            raise SyntaxError(f"unexpected {self.next} in {row}")

    def fichier(self):
        tree = ["program"]
        while self.take("#include"):
            tree.append(["include", self.expect("string", "header")])
            if self.slip == "one_include":
                break
        self.empty({"eof", *FIRST_DECLARATION}, "includes")
        while self.next in FIRST_DECLARATION:
            tree.append(self.def_ou_decl())
            if self.slip == "late_include" and self.take("#include"):
                self.expect("string")
            if self.slip == "global_array" and len(tree) > 101:
                raise SyntaxError("too many declarations")
        self.expect("eof", "end")
        return tree

    def def_ou_decl(self):
        is_extern = self.take("extern")
        if self.take("void"):
            if self.slip == "void_pointer":
                self.take("*")
            name = self.expect("name", "void_name")
            if self.slip != "void_variable" or self.next == "(":
                return self.function(name, is_extern)
        else:
            self.expect("uint64_t", "global_type")
            self.pointeur()
            name = self.expect("name", "global_name")
            if self.next == "(":
                return self.function(name, is_extern)
        return self.autres_vars(name, "global")

    def pointeur(self):
        while self.take("*") and self.slip == "many_stars":
            pass

    def autres_vars(self, first, scope):
        names = [first]
        while self.take(","):
            if self.slip != "star_on_first_only":
                self.pointeur()
            names.append(self.expect("name", "other_name"))
        if self.slip == "initializer" and scope == "local" and self.take("="):
            self.expression()
        self.expect(";", f"{scope}_semicolon")
        return ["variables", *names]

    def function(self, name, is_extern):
        self.expect("(", "parameters_open")
        parameters = []
        if self.slip == "void_parameters" and self.take("void"):
            pass
        elif self.next != ")":
            parameters.append(self.parametre())
            while self.take(","):
                if self.slip == "parameters_trailing_comma" and self.next == ")":
                    break
                parameters.append(self.parametre())
        if self.slip == "parameter_array" and len(parameters) > 8:
            raise SyntaxError("too many parameters")
        self.expect(")", "parameters_close")
        if is_extern:
            self.expect(";", "prototype_semicolon")
            return ["prototype", name, parameters]
        body = self.bloc() if self.slip == "body_needs_braces" else self.instruction()
        return ["function", name, parameters, body]

    def parametre(self):
        self.expect("uint64_t", "parameter_type")
        self.pointeur()
        return self.expect("name", "parameter_name")

    def instruction(self):
        if self.take("if"):
            return self.if_then_else()
        if self.take("while"):
            condition = self.condition("while")
            body = self.bloc() if self.slip == "while_needs_braces" else self.instruction()
            return ["while", condition, body]
        if self.next == "{":
            return self.bloc()
        if self.slip == "empty_instruction" and self.take(";"):
            return []
        if self.take("return"):
            tree = ["return"]
            if self.next != ";":
                is_lenient = self.slip == "return_takes_string"
                tree.append(self.cote_droit() if is_lenient else self.expression())
            self.expect(";", "return_semicolon")
            return tree
        tree = self.affectation_ou_appel()
        self.expect(";", "call_semicolon" if tree[0] == "call" else "assign_semicolon")
        return tree

    def if_then_else(self):
        tree = ["if", self.condition("if"), self.instruction()]
        if self.take("else"):
            tree.append(self.instruction())
        else:
            self.empty(FOLLOW_INSTRUCTION, "else")
        if self.slip == "tree_outer_else" and len(tree) == 3 and is_if_else(tree[2]):
            tree.append(tree[2].pop())
        return tree

    def affectation_ou_appel(self):
        if self.take("*"):
            target = self.dereferencement()
            self.expect("=", "store_sign")
        else:
            target = self.expect("name", "target")
            if self.next == "(":
                return self.appel(target)
            if self.slip == "name_alone" and self.next == ";":
                return [target]
            self.expect("=", "assign_sign")
        return ["=", target, self.cote_droit()]

    def dereferencement(self):
        if self.slip == "dereference_any_factor":
            return ["deref", self.facteur()]
        if self.take("("):
            address = self.expression()
            self.expect(")", "address_close")
            return ["deref", address]
        return ["deref", self.expect("name", "address")]

    def cote_droit(self):
        return self.take("char") or self.take("string") or self.expression()

    def condition(self, statement):
        self.expect("(", f"{statement}_open")
        tree = self.expression()
        if self.slip != "comparison_optional" or self.next != ")":
            sign = self.advance() if self.next in TESTS else self.expect("==", "comparison")
            tree = [sign, tree, self.expression()]
        self.expect(")", f"{statement}_close")
        return tree

    def bloc(self):
        self.expect("{")
        self.depth += 1
        if self.slip == "scope_stack" and self.depth > 16:
            raise SyntaxError("too deep")
        tree = ["block"]
        while self.next not in ("}", "eof"):
            is_early = tree[-1] == "block" or tree[-1][:1] == ["variables"]
            if (is_early or self.slip == "late_declaration") and self.take("uint64_t"):
                self.pointeur()
                tree.append(self.autres_vars(self.expect("name", "local_name"), "local"))
            else:
                tree.append(self.instruction())
            if self.slip == "instruction_array" and len(tree) > 65:
                raise SyntaxError("too many instructions")
        self.expect("}", "block_close")
        if self.slip != "depth_never_decreases":
            self.depth -= 1
        elif self.depth > 64:
            raise SyntaxError("too deep")
        return tree

    def expression(self):
        tree = self.terme()
        while self.next in ("+", "-"):
            sign = self.advance()
            tree = [sign, tree, self.expression() if self.slip == "tree_right" else self.terme()]
            if self.slip == "two_terms":
                break
        self.empty(FOLLOW_EXPRESSION | self.also_follows(), "autres_termes")
        return tree

    def also_follows(self):
        """A student who skips a token unchecked tests no FOLLOW set before it."""
        is_careless = self.slip and re.search(" (unchecked|optional|takes)", self.slip)
        return {self.next} if is_careless else set()

    def terme(self):
        tree = self.facteur()
        while self.next in ("*", "/", "%"):
            sign = self.advance()
            is_loose = self.slip == "tree_loose_modulo" and sign == "%"
            tree = [sign, tree, self.expression() if is_loose else self.facteur()]
        self.empty(FOLLOW_EXPRESSION | {"+", "-"} | self.also_follows(), "autres_facteurs")
        return tree

    def facteur(self):
        if self.take("-") or (self.slip == "unary_plus" and self.take("+")):
            if self.slip == "minus_on_numbers_only":
                return ["negate", self.expect("number")]
            return ["negate", self.terme() if self.slip == "tree_wide_minus" else self.facteur()]
        if self.take("*"):
            return self.dereferencement()
        if self.take("("):
            return self.parenthese_ou_cast()
        if self.next != "name":
            return self.expect("number", "factor")
        name = self.advance()
        if self.next == "(":
            return self.appel(name)
        follow = FOLLOW_EXPRESSION | {"+", "-", "*", "/", "%"} | self.also_follows()
        self.empty(follow, "var_ou_appel")
        return name

    def parenthese_ou_cast(self):
        if self.take("uint64_t") or (self.slip == "cast_to_void" and self.take("void")):
            self.pointeur()
            self.expect(")", "cast_close")
            return ["cast", self.facteur()]
        self.depth += 1
        if self.slip == "parenthesis_stack" and self.depth > 32:
            raise SyntaxError("too deep")
        tree = self.expression()
        self.depth -= 1
        self.expect(")", "parenthesis_close")
        return tree

    def appel(self, name):
        self.expect("(")
        argument = self.cote_droit if self.slip == "argument_takes_string" else self.expression
        tree = ["call", name]
        if self.next != ")":
            tree.append(argument())
            while self.take(","):
                tree.append(argument())
        if self.slip == "four_arguments" and len(tree) > 6:
            raise SyntaxError("too many arguments")
        self.expect(")", "arguments_close")
        return tree


def is_if_else(tree):
    return tree[0] == "if" and len(tree) == 4


def written(tree):
    return tree if isinstance(tree, str) else f"[{' '.join(map(written, tree))}]"


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as file:  # noqa: PTH123 (pathlib is slow to load)
        print(written(Parser(file.read(), os.environ.get("SLIP")).fichier()))
