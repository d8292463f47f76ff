// The first ambiguity: an `else` belongs to the nearest `if`, whatever the indentation says.
// The exit status is 120.
#include <stdint.h>

uint64_t classify(uint64_t a, uint64_t b) {
  if (a != 0)
    if (b != 0)
      return 1;
    else
      return 2;
  return 0;
}

uint64_t main() {
  return 100 * classify(1, 1) + 10 * classify(1, 0) + classify(0, 1);
}
