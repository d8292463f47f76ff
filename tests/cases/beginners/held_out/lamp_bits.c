// input: 5 6 255 0 1023 1
// input: 0 0
// input: 4294967295 1
#include <stdio.h>

int main()
{
  unsigned int a, b, x;
  int i, c;
  while (~scanf("%u%u", &a, &b))
    {
      x = a ^ b;
      c = 0;
      for (i = 7; i >= 0; i--)
        putchar((x >> i & 1) ? '#' : '.');
      while (x)
        {
          c += x & 1;
          x >>= 1;
        }
      printf(" %d\n", c);
    }
  return 0;
}
