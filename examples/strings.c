// C★ has no `char`: a string is read by words of eight characters, the first in the low byte.
#include <stdint.h>
#include <stdio.h>

uint64_t character(uint64_t* s, uint64_t index) {
  uint64_t word;

  word = *(s + index / 8);
  while (index % 8 != 0) {
    word = word / 256;
    index = index - 1;
  }
  return word % 256;
}

uint64_t length(uint64_t* s) {
  uint64_t n;

  n = 0;
  while (character(s, n) != 0)
    n = n + 1;
  return n;
}

void print_backwards(uint64_t* s) {
  uint64_t n, line_end;

  n = length(s);
  while (n > 0) {
    n = n - 1;
    putchar(character(s, n));
  }
  line_end = '\n';
  putchar(line_end);
}

uint64_t main() {
  uint64_t *text, *format;

  // With its final zero, the text fills two words exactly.
  text = "stressed drawer";
  format = "\"%s\" has %lu characters\n";
  printf(format, text, length(text));
  print_backwards(text);
  return 0;
}
