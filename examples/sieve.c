// The primes below 100, by the sieve of Eratosthenes. The exit status is their count.
#include <stdint.h>
#include <stdlib.h>
#include "print.h"

uint64_t* sieve(uint64_t limit) {
  uint64_t *is_prime, n, multiple;

  is_prime = malloc(limit * 8);
  n = 2;
  while (n < limit) {
    *(is_prime + n) = 1;
    n = n + 1;
  }
  n = 2;
  while (n * n < limit) {
    multiple = n * n;
    while (multiple < limit) {
      *(is_prime + multiple) = 0;
      multiple = multiple + n;
    }
    n = n + 1;
  }
  return is_prime;
}

uint64_t main() {
  uint64_t *is_prime, n, count;

  is_prime = sieve(100);
  count = 0;
  n = 2;
  while (n < 100) {
    if (*(is_prime + n) == 1) {
      print_line(n);
      count = count + 1;
    }
    n = n + 1;
  }
  return count;
}
