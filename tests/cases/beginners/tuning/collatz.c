// input: 6 27 1 0
// input: 0
// input: 97 0
#include <stdio.h>

int main(void) {
	long long n;
	while (scanf("%lld", &n) == 1 && n) {
		int steps = 0;
		long long peak = n;
		while (n != 1) {
			n = (n & 1) ? 3 * n + 1 : n / 2;
			if (n > peak) peak = n;
			steps++;
		}
		printf("%d steps, highest %lld\n", steps, peak);
	}
	return 0;
}
