// The towers of Hanoi: each line is a move from one peg to another.
#include <stdint.h>
#include <stdio.h>

uint64_t moves;

void move(uint64_t discs, uint64_t from, uint64_t to) {
  uint64_t spare, *format;

  if (discs == 0)
    return;
  spare = 6 - from - to;
  move(discs - 1, from, spare);
  format = "disc %lu: %lu -> %lu\n";
  printf(format, discs, from, to);
  moves = moves + 1;
  move(discs - 1, spare, to);
}

uint64_t main() {
  move(3, 1, 3);
  return moves;
}
