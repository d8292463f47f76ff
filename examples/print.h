// Printing numbers, for the examples. 48 is the code of '0', and 10 that of a line end.
#include <stdint.h>
#include <stdio.h>

void print_number(uint64_t n) {
  if (n >= 10)
    print_number(n / 10);
  putchar(48 + n % 10);
}

void print_line(uint64_t n) {
  print_number(n);
  putchar(10);
}
