/* Left recursion everywhere, and an `else` that the rules alone give to the nearest `if`. */
%token ID NUM CHAR STRING INCLUDE EXTERN VOID UINT64 IF ELSE WHILE RETURN EQUALITY NOTEQ LEQ GEQ
%%
file      : headers | file global ;
headers   : %empty | headers INCLUDE STRING ;
global    : EXTERN header ';' | EXTERN vars ';' | vars ';' | header stmt ;
header    : VOID ID '(' formals ')' | type ID '(' formals ')' ;
formals   : %empty | params ;
params    : type ID | params ',' type ID ;
type      : UINT64 | UINT64 '*' ;
vars      : type ID | vars ',' ID | vars ',' '*' ID ;
stmt      : matched | open ;
matched   : IF test matched ELSE matched | WHILE test matched | simple ';' | '{' body '}' ;
open      : IF test stmt | IF test matched ELSE open | WHILE test open ;
body      : locals | body stmt ;
locals    : %empty | locals vars ';' ;
simple    : RETURN | RETURN expr | call | place '=' expr | place '=' CHAR | place '=' STRING ;
place     : ID | '*' ID | '*' '(' expr ')' ;
test      : '(' expr relation expr ')' ;
relation  : EQUALITY | NOTEQ | '<' | LEQ | '>' | GEQ ;
expr      : term | expr addop term ;
addop     : '+' | '-' ;
term      : unary | term mulop unary ;
mulop     : '*' | '/' | '%' ;
unary     : primary | '-' unary | '(' type ')' unary ;
primary   : NUM | place | call | '(' expr ')' ;
call      : ID '(' ')' | ID '(' args ')' ;
args      : expr | args ',' expr ;
