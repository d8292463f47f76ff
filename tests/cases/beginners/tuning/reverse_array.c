// input: 5 1 2 3 4 5
// input: 1 0
// input: 0
#include<stdio.h>

int main(void){
  int n, i;
  int a[100];

  scanf("%d", &n);
  for(i = 0; i < n; i++) scanf("%d", a + i);

  for(i = n - 1; i >= 0; i--){
    printf("%d%c", a[i], i == 0 ? '\n' : ' ');
  }
  return 0;
}
