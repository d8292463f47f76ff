// input: 2 3 2 1 2 3 4 5 6 7 8 9 10 11 12
// input: 1 1 1 0 5
#include <stdio.h>
#define N 10

int A[N][N], B[N][N], C[N][N];

int main()
{
	int n, m, p, i, j, k;
	scanf("%d %d %d", &n, &m, &p);
	for(i=0; i<n; i++)
		for(j=0; j<m; j++)
			scanf("%d", &A[i][j]);
	for(i=0; i<m; i++)
		for(j=0; j<p; j++)
			scanf("%d", &B[i][j]);

	for(i=0; i<n; i++)
	{
		for(j=0; j<p; j++)
		{
			for(k=0; k<m; k++)
				C[i][j] += A[i][k]*B[k][j];
			printf("%d\t", C[i][j]);
		}
		printf("\n");
	}
	return 0;
}
