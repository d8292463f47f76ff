// input: 2024 3 1
// input: 1900 12 31
// input: 2000 1 1
#include <stdio.h>

int leap(int y)
{
	return (y % 4 == 0 && y % 100 != 0) || y % 400 == 0;
}

int main(void)
{
	int y, m, d, i, total;

	scanf("%d %d %d", &y, &m, &d);
	total = d;
	for (i = 1; i < m; i++) {
		switch (i) {
		case 4: case 6: case 9: case 11:
			total += 30;
			break;
		case 2:
			total += 28 + leap(y);
			break;
		default:
			total += 31;
		}
	}
	printf("Day %d, %d left\n", total, 365 + leap(y) - total);
	return 0;
}
