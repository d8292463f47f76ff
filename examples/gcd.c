// Euclid's algorithm. The exit status is gcd(1071, 462), which is 21.
#include <stdint.h>

uint64_t gcd(uint64_t a, uint64_t b) {
  uint64_t rest;

  while (b != 0) {
    rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

uint64_t main() {
  return gcd(1071, 462);
}
