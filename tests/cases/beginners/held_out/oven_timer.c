// input: 3 23 50 25 0 0 0 9 5 600
// input: 1 12 59 1
// input: 0
#include <stdio.h>

int main()
{
	int t, h, m, add;
	scanf("%d", &t);
	while (t--)
	{
		scanf("%d %d %d", &h, &m, &add);
		m = m + add;
		while (m >= 60)
		{
			m = m - 60;
			h++;
		}
		h %= 24;
		printf("%02d:%02d\n", h, m);
	}
}
