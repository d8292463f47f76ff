// input: 5 160 152 171 148 165
// input: 1 150
// input: 4 3 2 1 0
#include <stdio.h>

void swap(int *a, int *b)
{
	int t = *a;
	*a = *b;
	*b = t;
}

int main(void)
{
	int a[100];
	int n, i, j, cnt;

	scanf("%d", &n);
	for (i = 0; i < n; i++) scanf("%d", a + i);
	cnt = 0;
	for (i = 0; i < n - 1; i++) {
		for (j = n - 1; j > i; j--) {
			if (a[j] < a[j - 1]) {
				swap(&a[j], &a[j - 1]);
				cnt++;
			}
		}
	}
	for (i = 0; i < n; i++) printf("%d%c", a[i], i == n - 1 ? '\n' : ' ');
	printf("%d\n", cnt);

	return (0);
}
