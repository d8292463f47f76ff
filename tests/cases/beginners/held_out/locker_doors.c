// input: 10 10
// input: 1 0
// input: 30 4
#include <stdio.h>
#define MAX 1001
int door[MAX];
main()
{
  int n, k, i, j, first = 1;
  scanf("%d %d", &n, &k);
  for (i = 1; i <= k; i++)
    for (j = i; j <= n; j += i)
      door[j] = !door[j];
  for (i = 1; i <= n; i++) {
    if (door[i]) {
      if (!first) printf(" ");
      printf("%d", i);
      first = 0;
    }
  }
  printf("\n");
  return 0;
}
