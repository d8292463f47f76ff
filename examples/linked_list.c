// A linked list, built and then reversed. A cell is two words: a value, and the next cell.
#include <stdint.h>
#include <stdlib.h>
#include "print.h"

uint64_t* cons(uint64_t value, uint64_t* rest) {
  uint64_t* cell;

  cell = malloc(16);
  *cell = value;
  *(cell + 1) = (uint64_t) rest;
  return cell;
}

uint64_t* next(uint64_t* cell) {
  return (uint64_t*) *(cell + 1);
}

uint64_t* reverse(uint64_t* list) {
  uint64_t *done, *rest;

  done = 0;
  while (list != 0) {
    rest = next(list);
    *(list + 1) = (uint64_t) done;
    done = list;
    list = rest;
  }
  return done;
}

uint64_t main() {
  uint64_t* list;

  list = reverse(cons(1, cons(4, cons(9, cons(16, 0)))));
  while (list != 0) {
    print_line(*list);
    list = next(list);
  }
  return 0;
}
