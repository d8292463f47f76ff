// Insertion sort, on numbers from a generator that relies on 64-bit wrap-around.
#include <stdint.h>
#include <stdlib.h>
#include "print.h"

uint64_t seed;

uint64_t draw() {
  seed = seed * 6364136223846793005 + 1442695040888963407;
  return seed / 0x100000000 % 1000;
}

// Puts `value` among the sorted words from `first` up to `hole`, which is free.
void insert(uint64_t* first, uint64_t* hole, uint64_t value) {
  while (hole > first) {
    if (*(hole - 1) <= value) {
      *hole = value;
      return;
    }
    *hole = *(hole - 1);
    hole = hole - 1;
  }
  *hole = value;
}

uint64_t main() {
  uint64_t *numbers, *p;

  seed = 2024;
  numbers = malloc(12 * 8);
  p = numbers;
  while (p - numbers < 12) {
    insert(numbers, p, draw());
    p = p + 1;
  }
  p = numbers;
  while (p < numbers + 12) {
    print_line(*p);
    p = p + 1;
  }
  return 0;
}
