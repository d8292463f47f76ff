// Recursion: simple, nested, and mutual, which needs a prototype.
#include <stdint.h>
#include "print.h"

extern uint64_t is_odd(uint64_t n);

uint64_t factorial(uint64_t n) {
  if (n == 0)
    return 1;
  return n * factorial(n - 1);
}

uint64_t ackermann(uint64_t m, uint64_t n) {
  if (m == 0)
    return n + 1;
  else if (n == 0)
    return ackermann(m - 1, 1);
  else
    return ackermann(m - 1, ackermann(m, n - 1));
}

uint64_t is_even(uint64_t n) {
  if (n == 0)
    return 1;
  return is_odd(n - 1);
}

uint64_t is_odd(uint64_t n) {
  if (n == 0)
    return 0;
  return is_even(n - 1);
}

uint64_t main() {
  print_line(factorial(20));
  print_line(ackermann(2, 3));
  print_line(is_even(1001));
  return 0;
}
