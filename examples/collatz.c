// The start below 100 with the longest Collatz sequence, and the number of its steps.
#include <stdint.h>
#include <stdlib.h>
#include "print.h"

uint64_t steps(uint64_t n) {
  uint64_t count;

  count = 0;
  while (n != 1) {
    if (n % 2 == 0)
      n = n / 2;
    else
      n = 3 * n + 1;
    count = count + 1;
  }
  return count;
}

uint64_t main() {
  uint64_t n, best;

  best = 1;
  n = 2;
  while (n < 100) {
    if (steps(n) > steps(best))
      best = n;
    n = n + 1;
  }
  print_line(best);
  print_line(steps(best));
  exit(0);
}
