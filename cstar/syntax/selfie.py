"""The parser of selfie's C*: the rules of grammar/data/selfie.grammar that differ from C★'s."""

from cstar.ast import (
    Block,
    Cast,
    Compare,
    Declaration,
    Deref,
    Expression,
    Negate,
    Param,
    SizeOf,
    Statement,
    Type,
    VarDecl,
)
from cstar.syntax.cursor import MismatchError, nested
from cstar.syntax.parser import Parser
from cstar.syntax.tokens import (
    ASSIGN,
    CHAR,
    COMMA,
    COMPARISONS,
    ELLIPSIS,
    IDENTIFIER,
    INTEGER,
    LBRACE,
    LPAREN,
    MINUS,
    RBRACE,
    RPAREN,
    SEMICOLON,
    SIZEOF,
    STAR,
    STRING,
    UINT64,
    VOID,
)


class SelfieParser(Parser):
    """Dialect selfie. Its lexer gives no token that only tp has, so their rules never apply."""

    dialect = "selfie"

    def declaration(self) -> list[Declaration]:
        """
        def_ou_decl → void pointeur? SYM_IDENTIFIER fonction
            | type SYM_IDENTIFIER vars_ou_foncs_suite
        vars_ou_foncs_suite → fonction | initialisation? ;
        initialisation? → = constante | ε
        """
        first = self.position
        type_ = self.void() if self.kind == VOID else self.type()
        name = self.expect(IDENTIFIER)
        if self.kind == LPAREN or type_.base == "void":
            return [self.function(first, type_, name, extern=False)]
        init = self.constant() if self.accept(ASSIGN) else None
        variable = self.node(VarDecl, first, type=type_, name=name, extern=False, init=init)
        self.expect(SEMICOLON)
        return [variable]

    def constant(self) -> Expression:
        """constante → ( type ) valeur_signee | valeur_signee"""
        first = self.position
        if self.kind == LPAREN:
            return self.node(
                Cast, first, type=self.parenthesized_type(), operand=self.signed_value()
            )
        return self.signed_value()

    def signed_value(self) -> Expression:
        """valeur_signee → - valeur | valeur"""
        first = self.position
        if self.accept(MINUS):
            return self.node(Negate, first, operand=self.value())
        return self.value()

    def value(self) -> Expression:
        """valeur → SYM_INTEGER | SYM_CHAR"""
        return self.character() if self.kind == CHAR else self.integer()

    def parameters(self) -> tuple[list[Param], bool]:
        """
        parametres → parametre autres_parametres | ε
        autres_parametres → , parametre_ou_points | ε
        parametre_ou_points → parametre autres_parametres | ...
        """
        params = [self.parameter()] if self.kind == UINT64 else []
        while params and self.accept(COMMA):
            if self.accept(ELLIPSIS):
                return params, True
            params.append(self.parameter())
        return params, False

    def function_body(self, extern: bool) -> Statement | None:
        """decl_ou_corps → ; | { vars_decls instructions }"""
        return None if self.accept(SEMICOLON) else self.block()

    def void(self) -> Type:
        """The result type `void` or `void*`."""
        first = self.position
        text = self.expect(VOID)
        return self.node(Type, first, base="void", pointers=self.pointer(), text=text)

    def type(self) -> Type:
        """
        type → uint64_t autres_mots etoiles
        autres_mots → uint64_t autres_mots | ε
        etoiles → * etoiles | ε
        """
        first = self.position
        words = [self.expect(UINT64)]
        while self.kind == UINT64:
            words.append(self.take())
        pointers = 0
        while self.accept(STAR):
            pointers += 1
        return self.node(Type, first, base="uint64_t", pointers=pointers, text=" ".join(words))

    def parenthesized_type(self) -> Type:
        """The `( type )` of a constant or of `sizeof`."""
        self.expect(LPAREN)
        type_ = self.type()
        self.expect(RPAREN)
        return type_

    def statement(self) -> Statement:
        """instruction → if_then_else | while | affectation_ou_appel ; | return ;"""
        if self.kind == LBRACE:
            raise MismatchError
        return super().statement()

    def branch(self) -> Statement:
        """branche → instruction | { instructions }"""
        return self.braced_branch() if self.kind == LBRACE else self.statement()

    @nested
    def braced_branch(self) -> Block:
        """A block that declares nothing."""
        first = self.position
        self.expect(LBRACE)
        statements = self.statements()
        self.expect(RBRACE)
        return self.node(Block, first, declarations=(), statements=statements)

    @nested
    def address(self) -> Expression:
        """dereferencement → SYM_IDENTIFIER | ( somme )"""
        self.expect(LPAREN)
        inner = self.sum()
        self.expect(RPAREN)
        return inner

    def assigned_value(self) -> Expression:
        """affectation → = expression"""
        self.expect(ASSIGN)
        return self.expression()

    def local_variables(self) -> list[VarDecl]:
        """vars_decl → type SYM_IDENTIFIER ;"""
        first = self.position
        type_, name = self.type(), self.expect(IDENTIFIER)
        variable = self.node(VarDecl, first, type=type_, name=name, extern=False, init=None)
        self.expect(SEMICOLON)
        return [variable]

    def expression(self) -> Expression:
        """
        expression → somme comparaison?
        comparaison? → op_test somme | ε
        """
        first = self.position
        left = self.sum()
        if self.kind in COMPARISONS:
            return self.node(Compare, first, op=self.take(), left=left, right=self.sum())
        return left

    condition = expression

    def factor(self) -> Expression:
        """facteur → ( parenthese_ou_cast | - indirection | * operande | atome"""
        if self.kind == IDENTIFIER:  # the commonest atom, without the way down to it
            return self.name_or_call()
        return self.parenthesis_or_cast() if self.kind == LPAREN else self.cast_operand()

    def cast_operand(self) -> Expression:
        """negation → - indirection | indirection"""
        first = self.position
        if self.accept(MINUS):
            return self.node(Negate, first, operand=self.indirection())
        return self.indirection()

    def indirection(self) -> Expression:
        """indirection → * operande | operande"""
        first = self.position
        if self.accept(STAR):
            return self.node(Deref, first, operand=self.operand())
        return self.operand()

    def operand(self) -> Expression:
        """
        operande → ( expression ) | atome
        atome → SYM_IDENTIFIER var_ou_appel | valeur | SYM_STRING | sizeof ( type )
        """
        first, kind = self.position, self.kind
        if kind in (INTEGER, CHAR):
            return self.value()
        if kind == STRING:
            return self.string()
        if kind == LPAREN:
            return self.parenthesized()
        if self.accept(SIZEOF):
            return self.node(SizeOf, first, type=self.parenthesized_type())
        return self.name_or_call()

    @nested
    def parenthesized(self) -> Expression:
        """Parentheses where no cast can stand."""
        return self.parenthesized_condition()
