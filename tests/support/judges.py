"""Judges that share no code with cstar: pycparser for trees, lark for verdicts."""

import re
from functools import cache

import lark
import pycparser
from pycparser import c_ast

from cstar import ast

FIGURE_1 = r"""
start: ("#include" STRING)* (  "extern" head ";" | "extern"? variables | head instruction)*
head: ("void" | "uint64_t" "*"?) NAME "(" (type NAME ("," type NAME)*)? ")"
type: "uint64_t" "*"?
variables: "uint64_t" "*"? NAME ("," "*"? NAME)* ";"
instruction: "if" "(" condition ")" instruction ("else" instruction)?
    | "while" "(" condition ")" instruction
    | ("*" address | NAME) "=" (CHAR | STRING | expression) ";"
    | call ";"
    | "return" expression? ";"
    | "{" variables* instruction* "}"
address: NAME | "(" expression ")"
call: NAME "(" (expression ("," expression)*)? ")"
condition: expression ("==" | "<" | "<=" | ">" | ">=" | "!=") expression
expression: factor (("+" | "-" | "*" | "/" | "%") factor)*
factor: "(" expression ")" | NAME | INTEGER | "-" factor | "(" type ")" factor | "*" address | call
NAME: /[A-Za-z_]\w*/
INTEGER: /0[xX][0-9a-fA-F]+|\d+/
CHAR: /'(\\.|[^\\'\n])'/
STRING: /"(\\.|[^\\"\n])*"/
%ignore /\s+/
"""


@cache
def _recognizer():
    return lark.Lark(FIGURE_1, parser="lalr", lexer="basic")


def figure_1_accepts(text):
    try:
        _recognizer().parse(text)
    except lark.UnexpectedInput:
        return False
    return True


def for_pycparser(text):
    """The text as pycparser needs it: no comment, no directive, and a typedef for uint64_t."""
    pieces = r"""("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])')|//.*|/\*[\s\S]*?\*/|#include.*"""
    return "typedef unsigned long uint64_t;" + re.sub(pieces, lambda m: m[1] or " ", text)


def their_tree(text):
    """pycparser's declarations, as nested tuples."""
    return [_theirs(node) for node in pycparser.CParser().parse(for_pycparser(text)).ext[1:]]


def our_tree(program):
    """cstar's declarations, as the same nested tuples."""
    return [_ours(node) for node in program.declarations]


def _theirs(node):
    match node:
        case None:
            return None
        case list():
            return [_theirs(item) for item in node]
        case c_ast.FuncDef():
            return (*_theirs(node.decl)[:-1], _theirs(node.body))
        case c_ast.Decl(type=c_ast.FuncDecl(args=args, type=result)):
            params = [(_theirs(p.type), p.name) for p in args or () if hasattr(p, "type")]
            return ("function", _theirs(result), node.name, params, "extern" in node.storage, None)
        case c_ast.Decl():
            extern = "extern" in node.storage
            return ("variable", _theirs(node.type), node.name, extern, _theirs(node.init))
        case c_ast.Typename():
            return _theirs(node.type)
        case c_ast.PtrDecl():
            return _theirs(node.type) + "*"
        case c_ast.TypeDecl():
            return " ".join(node.quals + node.type.names)
        case c_ast.Compound():
            return ("block", _theirs(node.block_items or []))
        case c_ast.If():
            return ("if", *_theirs([node.cond, node.iftrue, node.iffalse]))
        case c_ast.While():
            return ("while", *_theirs([node.cond, node.stmt]))
        case c_ast.Return():
            return ("return", _theirs(node.expr))
        case c_ast.Assignment():
            return (node.op, *_theirs([node.lvalue, node.rvalue]))
        case c_ast.BinaryOp():
            return (node.op, *_theirs([node.left, node.right]))
        case c_ast.UnaryOp():
            return (node.op, _theirs(node.expr))
        case c_ast.Cast():
            return ("cast", *_theirs([node.to_type, node.expr]))
        case c_ast.FuncCall():
            return ("call", node.name.name, _theirs(node.args.exprs if node.args else []))
        case c_ast.ID():
            return node.name
        case c_ast.Constant():
            return node.value
    raise AssertionError(node)


def _ours(node):
    match node:
        case None:
            return None
        case tuple():
            return [_ours(item) for item in node]
        case ast.Function(result, name, params, _, extern, body):
            return ("function", _ours(result), name, _ours(params), extern, _ours(body))
        case ast.Param(type_, name):
            return (_ours(type_), name)
        case ast.VarDecl(type_, name, extern, init):
            return ("variable", _ours(type_), name, extern, _ours(init))
        case ast.Type(_, pointers, text):
            return text + "*" * pointers
        case ast.Block(declarations, statements):
            return ("block", _ours(declarations + statements))
        case ast.CallStatement(call):
            return _ours(call)
        case ast.Binary(op, left, right) | ast.Compare(op, left, right):
            return (op, _ours(left), _ours(right))
        case ast.Call(name, args):
            return ("call", name, _ours(args))
        case ast.Name(text) | ast.Integer(_, text) | ast.Char(_, text) | ast.String(_, text):
            return text
    label = {"Assign": "=", "Negate": "-", "Deref": "*"}.get(node.kind, node.kind.lower())
    return (label, *(_ours(getattr(node, name)) for name in node.__match_args__))


def recognizer(grammar):
    """Whether lark's Earley parser takes a sentence, for any grammar."""
    letters = {terminal: chr(0x100 + n) for n, terminal in enumerate(grammar.terminals)}
    names = {head: f"n{n}" for n, head in enumerate(grammar.nonterminals)}
    names |= {terminal: f'"{letter}"' for terminal, letter in letters.items()}
    text = "".join(
        f"{names[head]}: {' | '.join(' '.join(map(names.get, r.body)) for r in rules)}\n"
        for head, rules in grammar.alternatives.items()
    )
    parser = lark.Lark(text, start="n0", lexer="basic", ambiguity="forest")

    def accepts(sentence):
        try:
            parser.parse("".join(letters.get(terminal, "?") for terminal in sentence))
        except lark.UnexpectedInput:
            return False
        return True

    return accepts
