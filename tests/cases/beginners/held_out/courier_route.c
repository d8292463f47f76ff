// input: 3 1 2 5 2 3 8
// input: 0
// input: 2 0 0 100 100
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char *argv[]) {
	int n, x, y, px = 0, py = 0;
	long dist = 0;
	scanf("%d", &n);
	for (int i = 1; i <= n; ++i) {
		scanf("%d %d", &x, &y);
		dist += abs(x - px) + abs(y - py);
		px = x, py = y;
	}
	dist += px + py; // go back home
	printf("%ld\n", dist);
	return 0;
}
