// input: 5 20 23 18 18 25
// input: 1 12
// input: 3 9 0 1
#include <stdio.h>
#include <stdlib.h>

int main() {
	int days, t[31];
	int biggest = 0;
	scanf("%d", &days);
	for (int i = 0; i < days; i++) {
		scanf("%d", &t[i]);
	}
	// compare each day with the day before
	for (int i = 1; i < days; i++) {
		int diff = t[i] - t[i-1];
		printf("Day %d: %+d\n", i+1, diff);
		if (abs(diff) > biggest) {
			biggest = abs(diff);
		}
	}
	printf("Biggest change: %d\n", biggest);
	return 0;
}
