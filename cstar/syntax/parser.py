"""The recursive-descent parser of C★. It follows grammar/data/tp.grammar, in the same order.

Each method quotes the rules that it reads, with the fixed tokens spelled out. A tail
non-terminal is a loop, which is also what makes operators associate to the left. A method takes
an empty alternative whenever no other applies: a wrong token is then met by the next `expect`.
"""

from collections.abc import Callable

from cstar.ast import (
    Assign,
    Binary,
    Block,
    Call,
    CallStatement,
    Cast,
    Char,
    Compare,
    Declaration,
    Deref,
    Expression,
    Function,
    If,
    Include,
    Integer,
    Name,
    Negate,
    Param,
    Program,
    Return,
    Statement,
    String,
    Type,
    VarDecl,
    While,
    literals,
)
from cstar.ast.base import unchecked_copy
from cstar.syntax.cursor import Cursor, MismatchError, nested
from cstar.syntax.tokens import (
    ADDITIVE,
    ASSIGN,
    CHAR,
    COMMA,
    COMPARISONS,
    ELSE,
    EOF,
    EXTERN,
    IDENTIFIER,
    IF,
    INCLUDE,
    INTEGER,
    LBRACE,
    LPAREN,
    MINUS,
    MULTIPLICATIVE,
    RBRACE,
    RETURN,
    RPAREN,
    SEMICOLON,
    STAR,
    STRING,
    UINT64,
    VOID,
    WHILE,
)


class Parser(Cursor):
    """Dialect tp."""

    dialect = "tp"

    def file(
        self, read_declaration: Callable[["Parser"], list[Declaration]] | None = None
    ) -> Program:
        """
        fichier → programme SYM_EOF
        programme → includes defs_ou_decls
        includes → include includes | ε
        defs_ou_decls → def_ou_decl defs_ou_decls | ε

        A caller that keeps each declaration as it comes gives its own `read_declaration`.
        """
        includes = []
        while self.kind == INCLUDE:
            includes.append(self.include())
        declarations: list[Declaration] = []
        while self.kind != EOF:
            declarations += read_declaration(self) if read_declaration else self.declaration()
        return self.program(includes, declarations)

    def program(self, includes: list[Include], declarations: list[Declaration]) -> Program:
        """The root, which spans from the start of the text to the last token passed."""
        root = self.node(
            Program,
            0,
            version=1,
            dialect=self.dialect,
            includes=tuple(includes),
            declarations=tuple(declarations),
        )
        end = root.end if self.position > 0 else 0
        return unchecked_copy(root, line=1, column=1, start=0, end=end)

    def include(self) -> Include:
        """include → #include SYM_STRING"""
        first = self.position
        self.expect(INCLUDE)
        header = self.expect(STRING)
        return self.node(Include, first, path=header[1:-1], system=header[0] == "<")

    def declaration(self) -> list[Declaration]:
        """
        def_ou_decl → declaration? vars_ou_foncs
        declaration? → extern | ε
        vars_ou_foncs → void SYM_IDENTIFIER ( parametres ) decl_ou_instruction
            | uint64_t pointeur? SYM_IDENTIFIER vars_ou_foncs_suite
        vars_ou_foncs_suite → ( parametres ) decl_ou_instruction | autres_vars ;
        """
        first = self.position
        extern = self.accept(EXTERN)
        type_ = self.void() if self.kind == VOID else self.type()
        name = self.expect(IDENTIFIER)
        if self.kind == LPAREN or type_.base == "void":
            return [self.function(first, type_, name, extern)]
        return [*self.variables(first, type_, name, extern)]

    def function(self, first: int, result: Type, name: str, extern: bool) -> Function:
        """A function, from the parenthesis after its name."""
        self.expect(LPAREN)
        params, variadic = self.parameters()
        self.expect(RPAREN)
        return self.node(
            Function,
            first,
            return_type=result,
            name=name,
            params=tuple(params),
            variadic=variadic,
            extern=extern,
            body=self.function_body(extern),
        )

    def variables(self, first: int, type_: Type, name: str, extern: bool) -> list[VarDecl]:
        """autres_vars → , pointeur? SYM_IDENTIFIER autres_vars | ε"""
        found = [self.node(VarDecl, first, type=type_, name=name, extern=extern, init=None)]
        while self.accept(COMMA):
            # A star belongs to one name: in `uint64_t* a, b;` only `a` is a pointer.
            end_of_word = type_.start + len(type_.text)
            type_ = unchecked_copy(type_, pointers=self.pointer(), end=end_of_word)
            name = self.expect(IDENTIFIER)
            found.append(self.node(VarDecl, first, type=type_, name=name, extern=extern, init=None))
        self.expect(SEMICOLON)
        return found

    def parameters(self) -> tuple[list[Param], bool]:
        """
        parametres → parametre autres_parametres | ε
        autres_parametres → , parametre autres_parametres | ε
        """
        params = []
        if self.kind == UINT64:
            params.append(self.parameter())
            while self.accept(COMMA):
                params.append(self.parameter())
        return params, False

    def parameter(self) -> Param:
        """parametre → uint64_t pointeur? SYM_IDENTIFIER"""
        first = self.position
        return self.node(Param, first, type=self.type(), name=self.expect(IDENTIFIER))

    def function_body(self, extern: bool) -> Statement | None:
        """decl_ou_instruction → ; | instruction"""
        # The grammar's two constraints: a prototype needs `extern`, and a definition has none.
        if extern:
            self.expect(SEMICOLON)
            return None
        return self.statement()

    def void(self) -> Type:
        """The result type `void`."""
        first = self.position
        return self.node(Type, first, base="void", pointers=0, text=self.expect(VOID))

    def type(self) -> Type:
        """The `uint64_t pointeur?` of any rule."""
        first = self.position
        text = self.expect(UINT64)
        return self.node(Type, first, base="uint64_t", pointers=self.pointer(), text=text)

    def pointer(self) -> int:
        """pointeur? → * | ε"""
        return 1 if self.accept(STAR) else 0

    def statement(self) -> Statement:
        """instruction → if_then_else | while | affectation_ou_appel ; | return ; | bloc"""
        kind = self.kind
        if kind == IF:
            return self.if_statement()
        if kind == WHILE:
            return self.while_statement()
        if kind == RETURN:
            return self.return_statement()
        if kind == LBRACE:
            return self.block()
        return self.assignment_or_call()

    def branch(self) -> Statement:
        """What an `if`, an `else` or a `while` governs."""
        return self.statement()

    @nested
    def if_statement(self) -> If:
        """
        if_then_else → if ( condition ) instruction else?
        else? → else instruction | ε
        """
        # The arms of an `else if` chain are read in a loop, so that they do not count as nesting.
        arms = []
        otherwise: Statement | None = None
        while True:
            first = self.position
            self.expect(IF)
            arms.append((first, self.parenthesized_condition(), self.branch()))
            # The table's one conflict: the innermost `if` gets here first, and takes the `else`.
            if not self.accept(ELSE):
                break
            if self.kind != IF:
                otherwise = self.branch()
                break
        for first, condition, then in reversed(arms):
            arm = self.node(If, first, condition=condition, then=then, otherwise=otherwise)
            otherwise = arm  # it is the `else` of the arm before it
        return arm

    @nested
    def while_statement(self) -> While:
        """while → while ( condition ) instruction"""
        first = self.position
        self.expect(WHILE)
        condition = self.parenthesized_condition()
        return self.node(While, first, condition=condition, body=self.branch())

    def assignment_or_call(self) -> Assign | CallStatement:
        """
        affectation_ou_appel → * dereferencement affectation | SYM_IDENTIFIER variable_ou_appel
        variable_ou_appel → affectation | ( arguments? )
        """
        first = self.position
        target = self.dereference() if self.kind == STAR else self.name_or_call()
        if type(target) is Call:
            self.expect(SEMICOLON)
            return self.node(CallStatement, first, call=target)
        value = self.assigned_value()
        self.expect(SEMICOLON)
        return self.node(Assign, first, target=target, value=value)

    def dereference(self) -> Deref:
        """dereferencement → SYM_IDENTIFIER | ( expression )"""
        first = self.position
        self.expect(STAR)
        operand = self.address() if self.kind == LPAREN else self.name()
        return self.node(Deref, first, operand=operand)

    @nested
    def address(self) -> Expression:
        """The parentheses after a star."""
        self.expect(LPAREN)
        inner = self.expression()
        self.expect(RPAREN)
        return inner

    def assigned_value(self) -> Expression:
        """
        affectation → = cote_droit
        cote_droit → SYM_CHAR | SYM_STRING | expression
        """
        self.expect(ASSIGN)
        if self.kind == CHAR:
            return self.character()
        if self.kind == STRING:
            return self.string()
        return self.expression()

    def parenthesized_condition(self) -> Expression:
        """The `( condition )` of an `if` or a `while`."""
        self.expect(LPAREN)
        condition = self.condition()
        self.expect(RPAREN)
        return condition

    def condition(self) -> Expression:
        """
        condition → expression op_test expression
        op_test → == | < | <= | > | >= | !=
        """
        first = self.position
        left = self.expression()
        if self.kind not in COMPARISONS:
            raise MismatchError
        return self.node(Compare, first, op=self.take(), left=left, right=self.expression())

    def return_statement(self) -> Return:
        """
        return → return valeur_retour
        valeur_retour → expression | ε
        """
        first = self.position
        self.expect(RETURN)
        value = None if self.kind == SEMICOLON else self.expression()
        self.expect(SEMICOLON)
        return self.node(Return, first, value=value)

    @nested
    def block(self) -> Block:
        """
        bloc → { vars_decls instructions }
        vars_decls → vars_decl vars_decls | ε
        """
        first = self.position
        self.expect(LBRACE)
        declarations = []
        while self.kind == UINT64:
            declarations += self.local_variables()
        statements = self.statements()
        self.expect(RBRACE)
        return self.node(Block, first, declarations=tuple(declarations), statements=statements)

    def local_variables(self) -> list[VarDecl]:
        """vars_decl → uint64_t pointeur? SYM_IDENTIFIER autres_vars ;"""
        first = self.position
        return self.variables(first, self.type(), self.expect(IDENTIFIER), extern=False)

    def statements(self) -> tuple[Statement, ...]:
        """instructions → instruction instructions | ε"""
        statements = []
        while self.kind != RBRACE:
            statements.append(self.statement())
        return tuple(statements)

    def sum(self) -> Expression:
        """
        expression → terme autres_termes
        autres_termes → + terme autres_termes | - terme autres_termes | ε
        """
        first = self.position
        left = self.term()
        while self.kind in ADDITIVE:
            left = self.node(Binary, first, op=self.take(), left=left, right=self.term())
        return left

    # In C★ an expression is a sum. In selfie it may also be a comparison.
    expression = sum

    def term(self) -> Expression:
        """
        terme → facteur autres_facteurs
        autres_facteurs → * facteur autres_facteurs | / facteur autres_facteurs
            | % facteur autres_facteurs | ε
        """
        first = self.position
        left = self.factor()
        while self.kind in MULTIPLICATIVE:
            left = self.node(Binary, first, op=self.take(), left=left, right=self.factor())
        return left

    def factor(self) -> Expression:
        """
        facteur → SYM_IDENTIFIER var_ou_appel | SYM_INTEGER | ( parenthese_ou_cast | - facteur
            | * dereferencement
        """
        kind = self.kind
        if kind == IDENTIFIER:
            return self.name_or_call()
        if kind == INTEGER:
            return self.integer()
        if kind == LPAREN:
            return self.parenthesis_or_cast()
        if kind == MINUS:
            return self.negation()
        return self.dereference()

    @nested
    def negation(self) -> Negate:
        """The `- facteur` of a factor."""
        first = self.position
        self.expect(MINUS)
        return self.node(Negate, first, operand=self.factor())

    @nested
    def parenthesis_or_cast(self) -> Expression:
        """parenthese_ou_cast → uint64_t pointeur? ) facteur | expression )"""
        first = self.position
        self.expect(LPAREN)
        if self.kind == UINT64:
            type_ = self.type()
            self.expect(RPAREN)
            return self.node(Cast, first, type=type_, operand=self.cast_operand())
        inner = self.expression()
        self.expect(RPAREN)
        return inner

    def cast_operand(self) -> Expression:
        """What a cast applies to."""
        return self.factor()

    def name_or_call(self) -> Name | Call:
        """var_ou_appel → ( arguments? ) | ε"""
        first = self.position
        name = self.expect(IDENTIFIER)
        if self.kind != LPAREN:
            return self.node(Name, first, name=name)
        return self.node(Call, first, name=name, args=self.arguments())

    @nested
    def arguments(self) -> tuple[Expression, ...]:
        """
        arguments? → arguments | ε
        arguments → expression autres_arguments
        autres_arguments → , expression autres_arguments | ε
        """
        self.expect(LPAREN)
        args = []
        if self.kind != RPAREN:
            args.append(self.expression())
            while self.accept(COMMA):
                args.append(self.expression())
        self.expect(RPAREN)
        return tuple(args)

    def name(self) -> Name:
        """A variable."""
        return self.node(Name, self.position, name=self.expect(IDENTIFIER))

    def integer(self) -> Integer:
        """An integer literal."""
        first, text = self.position, self.expect(INTEGER)
        return self.node(Integer, first, value=literals.integer_value(text), text=text)

    def character(self) -> Char:
        """A character literal."""
        first, text = self.position, self.expect(CHAR)
        return self.node(Char, first, value=literals.char_value(text), text=text)

    def string(self) -> String:
        """A string literal."""
        first, text = self.position, self.expect(STRING)
        return self.node(String, first, value=literals.string_value(text), text=text)
