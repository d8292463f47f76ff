// input: 7 1 3 2 1 2 3 3 1 5 2 2
// input: 0
// input: 3 3 1 0 1 4
#include <stdio.h>
int main(void)
{
  int dx[4] = {0, 1, 0, -1}, dy[4] = {1, 0, -1, 0};
  int n, c, len;
  int x = 0, y = 0, dir = 0;
  scanf("%d", &n);
  while (n > 0) {
    scanf("%d", &c);
    switch (c) {
    case 1:
      scanf("%d", &len);
      x += dx[dir] * len;
      y += dy[dir] * len;
      break;
    case 2:
      dir = (dir + 1) % 4;
      break;
    default:
      dir = (dir + 3) % 4;
    }
    n--;
  }
  printf("%d %d\n", x, y);
  return 0;
}
