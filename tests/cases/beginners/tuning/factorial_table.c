// input: 5
// input: 0
// input: 20
#include <stdio.h>

unsigned long long fact(int n);

int main(void)
{
  int i, n;
  scanf("%d", &n);
  for (i = 0; i <= n; i++)
    printf("%2d! = %llu\n", i, fact(i));
  return 0;
}

/* recursive factorial */
unsigned long long fact(int n)
{
  if (n <= 1)
    return 1;
  else
    return n * fact(n - 1);
}
