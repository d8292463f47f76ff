// input: 8 95 82 67 88 100 45 71 0
// input: 0
// input: 2 150 1
#include <stdio.h>

int main()
{
  int freq[11] = {0};
  int n, mark, i, j;
  scanf("%d", &n);
  for (i=0; i<n; i++)
    {
      scanf("%d", &mark);
      if (mark < 0 || mark > 100)
        {
          printf("Bad mark %d\n", mark);
          continue;
        }
      freq[mark/10]++;
    }
  for (i=10; i>=0; i--)
    {
      printf("%3d | ", i*10);
      for (j=freq[i]; j>0; j--)
        putchar('*');
      putchar('\n');
    }
  return 0;
}
