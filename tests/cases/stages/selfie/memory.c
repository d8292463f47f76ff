// Memory starts at zero, and blocks of whole words follow one another.

uint64_t never_assigned;
uint64_t negative = -3;
uint64_t letter = 'a';
uint64_t* null = (uint64_t*) 0;
uint64_t twin = 5;

uint64_t twin() { return twin + 1; }

uint64_t fresh_local() {
  uint64_t n;
  return n;
}

int main() {
  uint64_t* p;
  uint64_t* q;
  show("local", fresh_local());
  show("globals", never_assigned + negative + letter + (uint64_t) null + twin());
  p = malloc(9);
  q = zalloc(2 * sizeof(uint64_t));
  show("zeros", *p + *(p + 1) + *q + *(1 + q));
  show("ahead", q - p);
  show("behind", p - q);
  show("empty", malloc(0) == malloc(0));
  show("too large", (uint64_t) malloc(1099511627776));
  show("far too large", (uint64_t) malloc(-8));
  show("padded", *"abc");
  show("\"\%\t\\", '\');
  exit(3);
}
