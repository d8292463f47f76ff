// The second ambiguity: the token after `(` tells a cast from a parenthesis.
#include <stdint.h>
#include <stdlib.h>
#include "print.h"

uint64_t main() {
  uint64_t a, *p;

  a = 6;
  p = malloc(8);
  *p = 7;
  print_line((a) - 1);         // a subtraction
  print_line((uint64_t) - 1);  // a cast of a negation
  print_line((a) * a);         // a product
  print_line((uint64_t) * p);  // a cast of a dereference
  return 0;
}
