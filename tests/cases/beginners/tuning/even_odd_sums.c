// input: 1 2 3 4 5 6 7
// input: 0
// input: 10 20 1
#include <stdio.h>
int main() {
  int x;
  int even=0, odd=0;
  while (~scanf("%d", &x)) {
    if (x%2 == 1) odd += x;
    else even += x;
  }
  printf("even: %d\nodd: %d\n", even, odd);
  printf("even - odd = %d\n", even-odd);
  return 0;
}
