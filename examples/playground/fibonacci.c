// Dialect selfie: `int` is a word, a global may have a value, and any expression is a condition.
int limit = 10;

int fibonacci(int n) {
  if (n > 1)
    return fibonacci(n - 1) + fibonacci(n - 2);
  else
    return n;
}

int main() {
  int* results;

  results = malloc(limit * sizeof(int));
  while (limit) {
    limit = limit - 1;
    *(results + limit) = fibonacci(limit);
  }
  return (int) *(results + 9);
}
