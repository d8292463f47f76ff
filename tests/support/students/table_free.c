/* A recursive-descent parser for C*, in the style of a student's. Model-written.
 *
 *     gcc -std=c99 -O1 -o parser table_free.c
 *     ./parser FILE              exit 0 and print the tree, or exit 1 with a message
 *     SLIP=name ./parser FILE    the same, with one bug switched on
 *
 * Without SLIP it follows Figure 1 of the handout with its errata mended. Each
 * slip("name") marks a bug, and table_free.tsv gives a program that shows it.
 * The bugs named tree_... change the printed tree and never the verdict.
 */
#define _XOPEN_SOURCE 700

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* ---------------------------------------------------------------- tools */

static const char *chosen_slip;
static int line = 1;

static int slip(const char *name)
{
    return chosen_slip != NULL && strcmp(chosen_slip, name) == 0;
}

static void refuse(const char *message)
{
    fprintf(stderr, "line %d: %s\n", line, message);
    exit(1);
}

/* Stands for a write past an array, without doing it. */
static void crash(void)
{
    abort();
}

static void *resize(void *block, size_t size)
{
    block = realloc(block, size);
    if (block == NULL) {
        perror("realloc");
        exit(2);
    }
    return block;
}

typedef struct {
    char *data;
    size_t length, capacity;
} Buffer;

static void append(Buffer *b, int c)
{
    if (b->length + 2 > b->capacity) {
        b->capacity = 2 * b->capacity + 64;
        b->data = resize(b->data, b->capacity);
    }
    b->data[b->length++] = (char)c;
    b->data[b->length] = '\0';
}

static void clear(Buffer *b)
{
    append(b, 0);
    b->length = 0;
    b->data[0] = '\0';
}

/* ---------------------------------------------------------------- lexer */

typedef enum {
    SYM_EOF, SYM_INCLUDE, SYM_IDENTIFIER, SYM_INTEGER, SYM_CHAR, SYM_STRING,
    SYM_EXTERN, SYM_VOID, SYM_UINT64, SYM_IF, SYM_ELSE, SYM_WHILE, SYM_RETURN,
    SYM_LPARENTHESIS, SYM_RPARENTHESIS, SYM_LBRACE, SYM_RBRACE, SYM_COMMA, SYM_SEMICOLON,
    SYM_PLUS, SYM_MINUS, SYM_ASTERISK, SYM_DIV, SYM_MOD,
    SYM_EQUALITY, SYM_NOTEQ, SYM_LT, SYM_LEQ, SYM_GT, SYM_GEQ, SYM_ASSIGN
} Symbol;

static const char *const spelling[] = {
    "the end of the file", "#include", "a name", "a number", "a character", "a string",
    "extern", "void", "uint64_t", "if", "else", "while", "return",
    "(", ")", "{", "}", ",", ";",
    "+", "-", "*", "/", "%",
    "==", "!=", "<", "<=", ">", ">=", "="
};

static const char *const other_keywords[] = {
    "auto", "break", "case", "char", "const", "continue", "default", "do", "double", "enum",
    "float", "for", "goto", "inline", "int", "long", "register", "restrict", "short", "signed",
    "sizeof", "static", "struct", "switch", "typedef", "union", "unsigned", "volatile",
    "_Alignas", "_Alignof", "_Atomic", "_Bool", "_Complex", "_Generic", "_Imaginary",
    "_Noreturn", "_Static_assert", "_Thread_local", NULL
};

static Buffer source;
static size_t position;
static int ch;        /* the current character, or EOF */
static Symbol token;  /* the current token */
static Buffer lexeme; /* its text, for names and literals */

/* Reads the file, makes every line end in \n, and joins a line that ends in \ to the next. */
static void load(const char *path)
{
    FILE *file = fopen(path, "rb");
    int c, previous = 0;
    size_t columns = 0, kept = 0, i = 0;

    if (file == NULL) {
        perror(path);
        exit(2);
    }
    clear(&source);
    for (; (c = getc(file)) != EOF; previous = c) {
        columns = c == '\n' ? 0 : columns + 1;
        if (slip("line_buffer_256") && columns > 255)
            refuse("line too long");
        if (slip("file_buffer_2048") && source.length == 2047)
            break;
        if (c != '\n' || previous != '\r')
            append(&source, c == '\r' ? '\n' : c);
    }
    fclose(file);
    if (slip("empty_file_is_read_error") && source.length == 0)
        refuse("cannot read the file");

    if (strncmp(source.data, "\xEF\xBB\xBF", 3) == 0)
        i = 3;
    for (; i < source.length; i++) {
        if (source.data[i] == '\\') {
            size_t end = i + 1 + strspn(source.data + i + 1, " \t\f\v");
            if (source.data[end] == '\n') {
                i = end;
                continue;
            }
        }
        source.data[kept++] = source.data[i];
    }
    source.length = kept;
}

static int peek_char(void)
{
    return position < source.length ? (unsigned char)source.data[position] : EOF;
}

static void next_char(void)
{
    if (ch == '\n')
        line++;
    ch = peek_char();
    if (ch != EOF)
        position++;
    /* As when feof() is tested after reading one character ahead. */
    if (slip("last_char_lost") && position == source.length)
        ch = EOF;
}

static void keep_char(void)
{
    append(&lexeme, ch);
    next_char();
}

static int is_blank(int c)
{
    if (c == '\t')
        return !slip("tab_not_blank");
    return c == ' ' || c == '\n' || c == '\f' || c == '\v';
}

static int is_letter(int c)
{
    if (c == 'z' && slip("letter_range_excludes_z"))
        return 0;
    if (slip("letter_range_A_to_z"))
        return c >= 'A' && c <= 'z';
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static int is_digit(int c)
{
    if (slip("digit_range_excludes_9"))
        return c >= '0' && c < '9';
    return c >= '0' && c <= '9';
}

static void skip_blanks(void)
{
    for (;;) {
        if (is_blank(ch)) {
            next_char();
        } else if (ch == '/' && peek_char() == '/') {
            while (ch != '\n' && ch != EOF)
                next_char();
        } else if (ch == '/' && peek_char() == '*') {
            next_char();
            next_char();
            while (ch != '*' || peek_char() != '/') {
                if (ch == EOF)
                    refuse("unterminated comment");
                next_char();
            }
            next_char();
            next_char();
        } else {
            return;
        }
    }
}

static int is_keyword(const char *word, Symbol keyword)
{
    const char *wanted = spelling[keyword];

    if (slip("keyword_ignores_case")) {
        while (*word != '\0' && tolower((unsigned char)*word) == *wanted)
            word++, wanted++;
        return *word == '\0' && *wanted == '\0';
    }
    if (slip("keyword_as_prefix_of_name"))
        return strncmp(word, wanted, strlen(wanted)) == 0;
    if (slip("uint64_compared_on_6_chars") && keyword == SYM_UINT64)
        return strncmp(word, wanted, 6) == 0;
    if (slip("name_as_prefix_of_keyword"))
        return strncmp(word, wanted, strlen(word)) == 0;
    return strcmp(word, wanted) == 0;
}

static Symbol read_word(void)
{
    while (is_letter(ch) || is_digit(ch)) {
        if (slip("name_buffer_32") && lexeme.length == 31)
            crash();
        if (slip("no_capital_inside_name") && lexeme.length > 0 && isupper(ch))
            break;
        keep_char();
        if (slip("keyword_cut_before_underscore") && ch == '_')
            for (Symbol k = SYM_EXTERN; k <= SYM_RETURN; k++)
                if (is_keyword(lexeme.data, k))
                    return k;
    }
    for (Symbol k = SYM_EXTERN; k <= SYM_RETURN; k++)
        if (is_keyword(lexeme.data, k))
            return k;
    if (slip("then_is_keyword") && strcmp(lexeme.data, "then") == 0)
        refuse("unexpected then");
    if (slip("include_is_keyword_without_hash") && strcmp(lexeme.data, "include") == 0)
        return SYM_INCLUDE;
    for (int i = 0; other_keywords[i] != NULL; i++)
        if (strcmp(lexeme.data, other_keywords[i]) == 0)
            refuse("this keyword of C is not in C*");
    return SYM_IDENTIFIER;
}

static Symbol read_number(void)
{
    char *end;
    int last;

    do {
        last = ch;
        keep_char();
    } while (is_digit(ch) || is_letter(ch) || ch == '.'
             || ((ch == '+' || ch == '-') && tolower(last) == 'e'));
    errno = 0;
    unsigned long long value = strtoull(lexeme.data, &end, 0);
    if (slip("zero_taken_for_atoi_failure") && value == 0)
        refuse("bad number");
    if (slip("number_swallows_letters") && isalpha((unsigned char)*end))
        return SYM_INTEGER;
    if (*end != '\0' || errno != 0 || tolower((unsigned char)lexeme.data[1]) == 'b')
        refuse("bad number");
    return SYM_INTEGER;
}

static unsigned long read_escape_digits(int base, size_t fewest, size_t most)
{
    unsigned long value = 0;
    size_t count = 0;

    for (; count < most && (base == 16 ? isxdigit(ch) : ch >= '0' && ch <= '7'); count++) {
        if (value <= 0x10FFFF)
            value = value * base + (isdigit(ch) ? ch - '0' : tolower(ch) - 'a' + 10);
        keep_char();
    }
    if (count < fewest)
        refuse("bad escape");
    return value;
}

static void read_escape(int in_string)
{
    int valid = 1;

    keep_char();
    if (ch > 0 && strchr("abfnrtv\\'\"?", ch) != NULL) {
        keep_char();
    } else if (ch == 'x') {
        keep_char();
        valid = read_escape_digits(16, 1, source.length) <= 255;
    } else if (in_string && (ch == 'u' || ch == 'U')) {
        size_t digits = ch == 'u' ? 4 : 8;
        keep_char();
        unsigned long c = read_escape_digits(16, digits, digits);
        valid = c == '$' || c == '@' || c == '`' || (c >= 0xA0 && c < 0xD800)
                || (c > 0xDFFF && c <= 0x10FFFF);
    } else {
        valid = read_escape_digits(8, 1, 3) <= 255;
    }
    if (!valid)
        refuse("bad escape");
}

static Symbol read_character(void)
{
    keep_char();
    if (slip("char_skips_blanks"))
        while (ch == ' ')
            next_char();
    if (ch == '\'' && slip("empty_char_accepted")) {
        keep_char();
        return SYM_CHAR;
    }
    if (ch == '\\')
        read_escape(0);
    else if (ch == EOF || ch == '\n' || ch == '\'' || ch > 127)
        refuse("bad character literal");
    else if (slip("char_must_be_alphanumeric") && !isalnum(ch))
        refuse("bad character literal");
    else
        keep_char();
    if (ch != '\'' && !slip("char_closing_quote_unchecked"))
        refuse("a character literal holds one character");
    keep_char();
    return SYM_CHAR;
}

static Symbol read_string(void)
{
    keep_char();
    if (slip("string_loop_is_do_while") && ch == '"')
        keep_char();
    while (ch != '"') {
        if (ch == '\'' && slip("string_ends_at_either_quote"))
            break;
        if (ch == EOF || (ch == '\n' && !slip("string_spans_lines")))
            refuse("unterminated string");
        if (slip("string_buffer_128") && lexeme.length > 127)
            crash();
        if (ch == '\\')
            read_escape(1);
        else
            keep_char();
    }
    keep_char();
    return SYM_STRING;
}

/* The name after #include, in which a backslash is an ordinary character. */
static Symbol read_file_name(void)
{
    int closing = ch == '<' ? '>' : '"';

    keep_char();
    while (ch != closing) {
        if (ch == EOF && slip("file_name_ends_at_eof"))
            break;
        if (ch == EOF || ch == '\n')
            refuse("unterminated file name");
        if (slip("file_name_without_slash") && ch == '/')
            refuse("bad character in a file name");
        keep_char();
    }
    keep_char();
    return SYM_STRING;
}

static Symbol read_directive(void)
{
    do
        next_char();
    while (ch == ' ' || ch == '\t');
    while (is_letter(ch) || is_digit(ch))
        keep_char();
    if (strcmp(lexeme.data, "include") != 0 && !slip("directive_name_unchecked"))
        refuse("the only directive is #include");
    if (slip("include_skips_one_char"))
        next_char();
    return SYM_INCLUDE;
}

static int followed_by(int c)
{
    if (ch != c)
        return 0;
    next_char();
    return 1;
}

static Symbol read_operator(void)
{
    int first = ch;

    next_char();
    switch (first) {
    case '(': return SYM_LPARENTHESIS;
    case ')': return SYM_RPARENTHESIS;
    case '{': return SYM_LBRACE;
    case '}': return SYM_RBRACE;
    case ',': return SYM_COMMA;
    case ';': return SYM_SEMICOLON;
    case '+': return SYM_PLUS;
    case '*': return SYM_ASTERISK;
    case '%': return SYM_MOD;
    case '/':
        if (slip("div_eats_next_char"))
            next_char();
        return SYM_DIV;
    case '-':
        if (ch == '-')
            refuse("-- is not in C*");
        if (slip("minus_glued_to_number") && is_digit(ch))
            return read_number();
        return SYM_MINUS;
    case '=':
        if (followed_by('='))
            return SYM_EQUALITY;
        if (slip("assign_eats_next_char"))
            next_char();
        return SYM_ASSIGN;
    case '<':
        if (followed_by('='))
            return SYM_LEQ;
        if (slip("lt_eats_next_char"))
            next_char();
        return SYM_LT;
    case '>':
        if (slip("geq_leaves_equal_sign") && ch == '=')
            return SYM_GEQ;
        return followed_by('=') ? SYM_GEQ : SYM_GT;
    case '!':
        if (followed_by('=') || slip("bang_alone_is_noteq"))
            return SYM_NOTEQ;
        break;
    default:
        if (slip("unknown_char_is_eof"))
            return SYM_EOF;
    }
    refuse("unexpected character");
    return SYM_EOF;
}

static void advance(void)
{
    int previous_line = line;

    skip_blanks();
    while (slip("unknown_char_skipped") && ch > 0 && strchr("@$`?:[]&|^~.", ch) != NULL) {
        next_char();
        skip_blanks();
    }
    clear(&lexeme);
    if (ch == EOF)
        token = SYM_EOF;
    else if (token == SYM_INCLUDE && (ch == '"' || (ch == '<' && line == previous_line)))
        token = read_file_name();
    else if (is_letter(ch))
        token = read_word();
    else if (is_digit(ch))
        token = read_number();
    else if (ch == '\'')
        token = read_character();
    else if (ch == '"')
        token = read_string();
    else if (ch == '#')
        token = read_directive();
    else
        token = read_operator();
}

/* ----------------------------------------------------------------- tree */

typedef struct Node {
    char *label;
    struct Node *first, *last, *next;
} Node;

static Node *leaf(const char *label)
{
    Node *n = resize(NULL, sizeof *n);

    n->label = strcpy(resize(NULL, strlen(label) + 1), label);
    n->first = n->last = n->next = NULL;
    return n;
}

static Node *add(Node *parent, Node *child)
{
    if (child == NULL)
        return parent;
    if (parent->last == NULL)
        parent->first = child;
    else
        parent->last->next = child;
    parent->last = child;
    return parent;
}

static Node *node(const char *label, Node *left, Node *right)
{
    return add(add(leaf(label), left), right);
}

/* An indented outline. Past 40 levels, a number replaces the rest of the indentation. */
static void print_tree(const Node *n, int depth)
{
    if (depth <= 40)
        printf("%*s%s\n", 2 * depth, "", n->label);
    else
        printf("%80s[%d] %s\n", "", depth, n->label);
    for (const Node *child = n->first; child != NULL; child = child->next)
        print_tree(child, depth + 1);
}

/* --------------------------------------------------------------- parser */

static Node *expression(void);
static Node *term(void);
static Node *factor(void);
static Node *instruction(void);

static void expected(const char *what)
{
    fprintf(stderr, "line %d: expected %s, found %s\n", line, what, spelling[token]);
    exit(1);
}

static int accept(Symbol s)
{
    if (token != s)
        return 0;
    advance();
    return 1;
}

static void expect(Symbol s)
{
    if (!accept(s))
        expected(spelling[s]);
}

/* expect(s), or a bare advance() if the check was forgotten. */
static void consume(Symbol s, int unchecked)
{
    if (unchecked)
        advance();
    else
        expect(s);
}

/* The current name or literal, as a leaf. */
static Node *take(void)
{
    Node *n = leaf(lexeme.data);

    advance();
    return n;
}

static Node *name(void)
{
    if (token != SYM_IDENTIFIER)
        expected("a name");
    return take();
}

static Node *type_node(int pointer)
{
    return leaf(pointer ? "uint64_t*" : "uint64_t");
}

static Node *type(void)
{
    expect(SYM_UINT64);
    int pointer = accept(SYM_ASTERISK);
    while (slip("type_takes_many_stars") && token == SYM_ASTERISK)
        advance();
    return type_node(pointer);
}

/* Expressions */

static int starts_expression(void)
{
    return token == SYM_IDENTIFIER || token == SYM_INTEGER || token == SYM_LPARENTHESIS
           || token == SYM_MINUS || token == SYM_ASTERISK;
}

static Node *argument(int rank)
{
    if (slip("later_argument_may_be_literal") && rank > 0
        && (token == SYM_STRING || token == SYM_CHAR))
        return take();
    if (slip("later_argument_is_term") && rank > 0)
        return term();
    return expression();
}

/* appel, once its name is read */
static Node *call(Node *callee)
{
    static int in_call;
    Node *n = node("call", callee, NULL);
    int count = 0;

    expect(SYM_LPARENTHESIS);
    in_call = 1;
    if (starts_expression() && !(slip("first_arguments_lacks_star") && token == SYM_ASTERISK)) {
        add(n, argument(count++));
        while (token == SYM_COMMA) {
            if (slip("in_call_flag_cleared_by_inner_call") && !in_call)
                break;
            advance();
            if (slip("arguments_trailing_comma") && token == SYM_RPARENTHESIS)
                break;
            if (slip("argument_array_8") && count == 8)
                crash();
            add(n, argument(count++));
            if (slip("arguments_if_for_while"))
                break;
        }
    }
    in_call = 0;
    consume(SYM_RPARENTHESIS, count == 0 && slip("empty_call_rparen_unchecked"));
    return n;
}

/* SYM_ASTERISK dereferencement */
static Node *dereference(void)
{
    Node *address = NULL;

    expect(SYM_ASTERISK);
    switch (token) {
    case SYM_IDENTIFIER:
        address = slip("deref_name_calls_factor") ? factor() : take();
        break;
    case SYM_LPARENTHESIS:
        if (slip("deref_paren_calls_factor")) {
            address = factor();
            break;
        }
        advance();
        address = expression();
        consume(SYM_RPARENTHESIS, slip("deref_rparen_unchecked"));
        break;
    default:
        if (slip("deref_of_deref") && token == SYM_ASTERISK)
            address = dereference();
        else if (slip("deref_of_integer") && token == SYM_INTEGER)
            address = take();
        else if (!slip("deref_has_no_default"))
            expected("a name or (");
    }
    return node("deref", address, NULL);
}

static Node *parenthesis_or_cast(void)
{
    static int depth;
    Node *n;

    expect(SYM_LPARENTHESIS);
    if (token == SYM_UINT64 || (slip("cast_to_void") && token == SYM_VOID)) {
        if (accept(SYM_VOID)) {
            n = leaf("void");
        } else if (slip("cast_needs_star")) {
            advance();
            expect(SYM_ASTERISK);
            n = type_node(1);
        } else {
            n = type();
        }
        consume(SYM_RPARENTHESIS, slip("cast_rparen_unchecked"));
        if (slip("cast_operand_optional") && !starts_expression())
            return n;
        if (slip("cast_operand_lacks_minus") && token == SYM_MINUS)
            expected("an operand");
        return node("cast", n, slip("tree_cast_takes_term") ? term() : factor());
    }
    if (++depth > 16 && slip("paren_stack_16"))
        refuse("too many nested parentheses");
    if (slip("empty_parentheses") && token == SYM_RPARENTHESIS)
        n = leaf("nothing");
    else
        n = expression();
    if (slip("paren_rparen_optional"))
        accept(SYM_RPARENTHESIS);
    else
        expect(SYM_RPARENTHESIS);
    depth--;
    return n;
}

static int is_comparison(void)
{
    return token >= SYM_EQUALITY && token <= SYM_GEQ;
}

static Node *variable_or_call(void)
{
    Node *n = name();

    switch (token) {
    case SYM_LPARENTHESIS:
        return call(n);
    /* FOLLOW(var_ou_appel) */
    case SYM_MOD:
        if (slip("follow_variable_lacks_mod"))
            break;
        return n;
    case SYM_PLUS: case SYM_MINUS: case SYM_ASTERISK: case SYM_DIV:
    case SYM_EQUALITY: case SYM_NOTEQ: case SYM_LT: case SYM_LEQ: case SYM_GT: case SYM_GEQ:
    case SYM_RPARENTHESIS: case SYM_COMMA: case SYM_SEMICOLON:
        return n;
    default:
        break;
    }
    expected("an operator or the end of the expression");
    return NULL;
}

static Node *factor(void)
{
    switch (token) {
    case SYM_LPARENTHESIS:
        return parenthesis_or_cast();
    case SYM_IDENTIFIER:
        return variable_or_call();
    case SYM_INTEGER:
        return take();
    case SYM_ASTERISK:
        return dereference();
    case SYM_MINUS:
        advance();
        if (slip("minus_only_once") && token == SYM_MINUS)
            expected("an operand");
        return node("negate", slip("tree_minus_takes_expression") ? expression() : factor(), NULL);
    default:
        if (slip("unary_plus") && accept(SYM_PLUS))
            return factor();
        if (slip("char_is_factor") && token == SYM_CHAR)
            return take();
        expected("an expression");
        return NULL;
    }
}

static Node *term(void)
{
    Node *left = factor();

    for (int count = 0;; count++) {
        Symbol op = token;

        switch (op) {
        case SYM_ASTERISK: case SYM_DIV: case SYM_MOD:
            if (op == SYM_MOD && slip("tree_mod_has_priority_1"))
                return left;
            if (count > 0 && slip("term_if_for_while"))
                return left;
            if (count > 0 && op == SYM_DIV && slip("term_loop_test_lacks_div"))
                return left;
            advance();
            left = node(spelling[op], left, slip("tree_term_leans_right") ? term() : factor());
            break;
        /* FOLLOW(autres_facteurs) */
        case SYM_PLUS: case SYM_MINUS: case SYM_RPARENTHESIS: case SYM_SEMICOLON:
        case SYM_EQUALITY: case SYM_NOTEQ: case SYM_LT: case SYM_LEQ: case SYM_GT:
            return left;
        case SYM_GEQ:
            if (slip("follow_factors_lacks_geq"))
                expected("an operator");
            return left;
        case SYM_COMMA:
            if (count > 0 && slip("follow_after_product_lacks_comma"))
                expected("an operator");
            return left;
        default:
            expected("an operator or the end of the expression");
        }
    }
}

static Node *expression(void)
{
    Node *left = term();
    int count = 0;

    while (token == SYM_PLUS || token == SYM_MINUS
           || (token == SYM_MOD && slip("tree_mod_has_priority_1"))) {
        Symbol op = token;
        Node *right;

        advance();
        if (++count == 20 && slip("operand_array_20"))
            crash();
        if (slip("tree_sum_leans_right"))
            right = expression();
        else if (op == SYM_MINUS && slip("subtraction_calls_factor"))
            right = factor();
        else
            right = term();
        left = node(spelling[op], left, right);
        if (slip("expression_if_for_while"))
            break;
    }
    if (count > 0 && token == SYM_NOTEQ && slip("follow_after_sum_lacks_noteq"))
        expected("an operator");
    return left;
}

static Node *condition(void)
{
    Node *left = expression();

    if (slip("comparison_optional") && token == SYM_RPARENTHESIS)
        return left;
    do {
        Symbol op = token;

        if (!is_comparison() || (op == SYM_LEQ && slip("op_test_lacks_leq")))
            expected("a comparison");
        advance();
        if (slip("condition_right_may_be_char") && token == SYM_CHAR)
            left = node(spelling[op], left, take());
        else
            left = node(spelling[op], left, slip("condition_right_is_term") ? term() : expression());
    } while (slip("comparisons_chain") && is_comparison());
    return left;
}

/* Instructions */

/* The rest of def_vars, once its first name is read. */
static Node *other_variables(int pointer, Node *first, int global)
{
    Node *n = node("variables", node("variable", type_node(pointer), first), NULL);
    int count = 1;

    if (!global && slip("local_initialiser") && accept(SYM_ASSIGN))
        add(n, expression());
    while (accept(SYM_COMMA)) {
        if (slip("variables_trailing_comma") && token == SYM_SEMICOLON)
            break;
        if (slip("variable_array_10") && count == 10)
            crash();
        if (slip("star_flag_not_reset") && pointer && token == SYM_ASTERISK)
            refuse("only one * is allowed");
        if (global && slip("later_global_takes_no_star"))
            pointer = 0;
        else
            pointer = accept(SYM_ASTERISK);
        add(n, node("variable", type_node(pointer),
                    slip("later_variable_name_unchecked") ? take() : name()));
        count++;
        if (!global && slip("locals_if_for_while"))
            break;
    }
    consume(SYM_SEMICOLON, global && slip("global_semicolon_unchecked"));
    return n;
}

static Node *local_variables(void)
{
    expect(SYM_UINT64);
    int pointer = accept(SYM_ASTERISK);
    return other_variables(pointer, name(), 0);
}

static int starts_instruction(void)
{
    return token == SYM_IF || token == SYM_WHILE || token == SYM_RETURN || token == SYM_LBRACE
           || token == SYM_IDENTIFIER || token == SYM_ASTERISK;
}

static Node *block(void)
{
    static int depth, seen_instruction;
    Node *n = leaf("block");
    int declarations = 0, count = 0;

    expect(SYM_LBRACE);
    if (++depth > 8 && slip("scope_stack_8"))
        crash();
    if (depth == 1)
        seen_instruction = 0;
    while (token == SYM_UINT64 || (slip("local_extern") && accept(SYM_EXTERN))) {
        if (seen_instruction && slip("instruction_flag_not_reset_in_inner_block"))
            refuse("a declaration after an instruction");
        add(n, local_variables());
        declarations++;
        if (slip("declarations_if_for_while"))
            break;
    }
    if (declarations > 0) {
        /* FOLLOW(vars_decls) */
        if ((token == SYM_RBRACE && slip("follow_declarations_lacks_rbrace"))
            || (token == SYM_LBRACE && slip("follow_declarations_lacks_lbrace")))
            expected("a declaration or an instruction");
    }
    while (token != SYM_RBRACE) {
        if (token == SYM_EOF && slip("eof_closes_block")) {
            depth--;
            return n;
        }
        if (token == SYM_UINT64 && slip("declaration_among_instructions")) {
            add(n, local_variables());
            continue;
        }
        /* Nothing is consumed, so the loop never ends. */
        while (token == SYM_ELSE && slip("stray_else_loops"))
            sleep(1);
        if (!starts_instruction() && !slip("empty_instruction"))
            expected("an instruction or }");
        if (++count > 64 && slip("instruction_array_64"))
            crash();
        int last = token == SYM_RETURN && slip("return_ends_block");
        seen_instruction = 1;
        add(n, instruction());
        if (last)
            break;
    }
    expect(SYM_RBRACE);
    if (--depth > 0 && slip("semicolon_after_inner_block"))
        accept(SYM_SEMICOLON);
    return n;
}

/* If `inner` is an `if` with an `else`, moves that `else` to `outer`. */
static void steal_else(Node *outer, Node *inner)
{
    if (strcmp(inner->label, "if") != 0 || inner->first->next == inner->last)
        return;
    add(outer, inner->last);
    inner->last = inner->first->next;
    inner->last->next = NULL;
}

static Node *if_then_else(void)
{
    static int seen_else;
    Node *n = leaf("if");

    expect(SYM_IF);
    seen_else = 0;
    consume(SYM_LPARENTHESIS, slip("if_lparen_unchecked"));
    add(n, condition());
    expect(SYM_RPARENTHESIS);
    if (!(slip("then_branch_optional") && token == SYM_ELSE))
        add(n, instruction());
    if (slip("tree_else_goes_to_outer_if") && token != SYM_ELSE)
        steal_else(n, n->last);

    switch (token) {
    case SYM_ELSE:
        break;
    /* FOLLOW(else?): a function's body may be an `if`, so what starts a definition is in it. */
    case SYM_ASTERISK:
        if (slip("follow_else_lacks_star"))
            expected("else or an instruction");
        return n;
    case SYM_EOF: case SYM_EXTERN: case SYM_VOID: case SYM_UINT64:
        if (slip("follow_else_lacks_top_level"))
            expected("else or an instruction");
        return n;
    default:
        return n;
    }

    if (seen_else && slip("else_flag_shared_by_nested_ifs"))
        refuse("two else for one if");
    do {
        advance();
        if (slip("else_needs_block_or_if") && token != SYM_IF)
            add(n, node("else", block(), NULL));
        else
            add(n, node("else", instruction(), NULL));
    } while (slip("else_while_for_if") && token == SYM_ELSE);
    seen_else = 1;
    return n;
}

static Node *while_loop(void)
{
    Node *n = leaf("while");

    expect(SYM_WHILE);
    expect(SYM_LPARENTHESIS);
    add(n, condition());
    consume(SYM_RPARENTHESIS, slip("while_rparen_unchecked"));
    if (slip("while_body_may_be_semicolon") && accept(SYM_SEMICOLON))
        return n;
    add(n, slip("while_body_is_block") ? block() : instruction());
    if (slip("while_takes_else") && accept(SYM_ELSE))
        add(n, instruction());
    return n;
}

static Node *right_side(void)
{
    if (token != SYM_CHAR && token != SYM_STRING)
        return expression();
    Node *n = take();
    if (slip("literal_case_lacks_break") && starts_expression())
        return expression();
    return n;
}

static Node *assignment_or_call(void)
{
    Node *target;

    if (token == SYM_ASTERISK) {
        target = dereference();
        if (slip("deref_alone_is_instruction") && token == SYM_SEMICOLON)
            return target;
        consume(SYM_ASSIGN, slip("deref_assign_unchecked"));
        return node("assign", target,
                    slip("deref_assign_takes_expression") ? expression() : right_side());
    }
    target = name();
    switch (token) {
    case SYM_LPARENTHESIS:
        target = call(target);
        if (token != SYM_ASSIGN || !slip("call_then_assignment"))
            return target;
        break;
    case SYM_ASSIGN:
        break;
    default:
        if (slip("name_alone_is_instruction"))
            return target;
        if (token != SYM_EQUALITY || !slip("equality_as_assignment"))
            expected("= or (");
    }
    advance();
    return node("assign", target, right_side());
}

static Node *return_instruction(void)
{
    Node *n = leaf("return");

    expect(SYM_RETURN);
    switch (token) {
    case SYM_MINUS:
        if (slip("first_return_lacks_minus"))
            break;
        return add(n, expression());
    case SYM_LPARENTHESIS:
        if (slip("return_strips_parentheses"))
            return add(n, factor());
        return add(n, expression());
    case SYM_IDENTIFIER: case SYM_INTEGER: case SYM_ASTERISK:
        return add(n, expression());
    case SYM_CHAR: case SYM_STRING:
        if (slip("return_takes_right_side"))
            return add(n, right_side());
        break;
    default:
        break;
    }
    return n;
}

static Node *instruction(void)
{
    Node *n;

    switch (token) {
    case SYM_IF:
        return if_then_else();
    case SYM_WHILE:
        return while_loop();
    case SYM_LBRACE:
        return block();
    case SYM_RETURN:
        n = return_instruction();
        if (n->first == NULL && slip("bare_return_semicolon_optional"))
            accept(SYM_SEMICOLON);
        else
            expect(SYM_SEMICOLON);
        return n;
    case SYM_IDENTIFIER: case SYM_ASTERISK:
        n = assignment_or_call();
        consume(SYM_SEMICOLON, slip("call_semicolon_unchecked") && strcmp(n->label, "call") == 0);
        return n;
    default:
        if (slip("empty_instruction") && accept(SYM_SEMICOLON))
            return leaf("nothing");
        expected("an instruction");
        return NULL;
    }
}

/* Definitions and declarations */

static Node *parameter(int rank)
{
    Node *t;

    if (rank > 0 && slip("later_parameter_type_optional") && token == SYM_IDENTIFIER) {
        t = type_node(0);
    } else if (rank > 0 && slip("later_parameter_takes_no_star")) {
        expect(SYM_UINT64);
        t = type_node(0);
    } else if (slip("parameter_calls_return_type") && accept(SYM_VOID)) {
        t = leaf("void");
    } else {
        t = type();
    }
    if (slip("parameter_name_optional") && token != SYM_IDENTIFIER)
        return node("parameter", t, NULL);
    return node("parameter", t, name());
}

static Node *parameters(void)
{
    static int total;
    Node *n = leaf("parameters");
    int count = 0;

    expect(SYM_LPARENTHESIS);
    if (slip("void_as_parameter_list") && accept(SYM_VOID)) {
        expect(SYM_RPARENTHESIS);
        return n;
    }
    if (slip("parameters_leading_comma"))
        accept(SYM_COMMA);
    if (token != SYM_RPARENTHESIS) {
        do {
            if (count > 0 && slip("parameters_trailing_comma") && token == SYM_RPARENTHESIS)
                break;
            if (count == 6 && slip("parameter_array_6"))
                refuse("too many parameters");
            if (++total > 16 && slip("parameter_count_not_reset"))
                refuse("too many parameters");
            add(n, parameter(count++));
        } while (accept(SYM_COMMA) || (slip("parameter_comma_optional") && token == SYM_UINT64));
    }
    expect(SYM_RPARENTHESIS);
    return n;
}

static Node *definition_or_declaration(void)
{
    static int is_void, functions;
    int is_extern = accept(SYM_EXTERN), pointer = 0, returns_void;
    Node *id, *n;

    while (slip("extern_repeats") && token == SYM_EXTERN)
        advance();
    if (is_extern && slip("extern_then_eof") && token == SYM_EOF)
        return NULL;
    if (!slip("void_flag_not_reset"))
        is_void = 0;
    returns_void = accept(SYM_VOID);
    if (returns_void) {
        is_void = 1;
        if (slip("void_pointer"))
            accept(SYM_ASTERISK);
    } else {
        consume(SYM_UINT64, is_extern && slip("type_after_extern_unchecked"));
        pointer = accept(SYM_ASTERISK);
    }
    id = slip("global_name_unchecked") ? take() : name();

    if (token != SYM_LPARENTHESIS || (pointer && slip("star_means_variable"))) {
        if (is_void && !slip("void_variable"))
            refuse("a variable cannot be void");
        if (is_extern && slip("extern_declares_one_variable") && token != SYM_SEMICOLON)
            expected("; or (");
        n = other_variables(pointer, id, 1);
        return is_extern ? node("extern", n, NULL) : n;
    }

    if (++functions > 32 && slip("function_table_32"))
        crash();
    n = node(is_extern ? "prototype" : "function",
             returns_void ? leaf("void") : type_node(pointer), id);
    add(n, parameters());
    if (is_extern)
        consume(SYM_SEMICOLON, slip("prototype_semicolon_unchecked"));
    else
        add(n, slip("function_body_is_block") ? block() : instruction());
    return n;
}

static Node *include(void)
{
    expect(SYM_INCLUDE);
    if (token != SYM_STRING && !slip("include_string_unchecked"))
        expected("a file name");
    Node *n = node("include", take(), NULL);
    if (slip("include_takes_semicolon"))
        accept(SYM_SEMICOLON);
    return n;
}

static Node *program(void)
{
    Node *n = leaf("program");

    while (token == SYM_INCLUDE) {
        add(n, include());
        if (slip("includes_if_for_while"))
            break;
    }
    if (n->first != NULL) {
        /* FOLLOW(includes) */
        if ((token == SYM_EOF && slip("follow_includes_lacks_eof"))
            || (token == SYM_EXTERN && slip("follow_includes_lacks_extern")))
            expected("an include or a definition");
    }
    for (;;) {
        if (token == SYM_EXTERN || token == SYM_VOID || token == SYM_UINT64)
            add(n, definition_or_declaration());
        else if (token == SYM_INCLUDE && slip("include_anywhere"))
            add(n, include());
        else if (token == SYM_SEMICOLON && slip("top_level_semicolon_skipped"))
            advance();
        else
            break;
    }
    if (token != SYM_EOF && !slip("eof_unchecked"))
        expected("a definition or the end of the file");
    return n;
}

/* Recursion may go as deep as the file is long: for a big file, start again with more stack. */
static void reserve_stack(char **argv)
{
    rlim_t wanted = (rlim_t)source.length * 512;
    struct rlimit limit;

    if (getrlimit(RLIMIT_STACK, &limit) != 0)
        return;
    if (wanted > limit.rlim_max)
        wanted = limit.rlim_max;
    if (wanted <= limit.rlim_cur)
        return;
    limit.rlim_cur = wanted;
    if (setrlimit(RLIMIT_STACK, &limit) == 0)
        execvp(argv[0], argv);
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fprintf(stderr, "usage: %s FILE\n", argv[0]);
        return 2;
    }
    chosen_slip = getenv("SLIP");
    load(argv[1]);
    reserve_stack(argv);
    next_char();
    advance();
    print_tree(program(), 0);
    return 0;
}
