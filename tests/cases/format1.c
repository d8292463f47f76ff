#include <stdint.h>
extern uint64_t total, *cells;
extern void put(uint64_t *text);
uint64_t f(uint64_t n) {
  uint64_t *s;
  s = "é\n";
  *s = 'c';
  while (n > 0xFFFFFFFFFFFFFFFE) put(s);
  if (n == 0) return -n; else return (uint64_t) s % 2;
}
