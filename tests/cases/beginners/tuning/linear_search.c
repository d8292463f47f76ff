// input: 5 10 20 30 20 50 20
// input: 2 1 2 3
// input: 1 0 0
#include <stdio.h>
main()
{
	int a[20], n, i, key, pos = -1;
	scanf("%d", &n);
	for (i = 0; i < n; i++)
		scanf("%d", &a[i]);
	scanf("%d", &key);
	for (i = 0; i < n; i++)
	{
		if (a[i] == key)
		{
			pos = i + 1;
			break;
		}
	}
	printf("%d\n", pos);
}
