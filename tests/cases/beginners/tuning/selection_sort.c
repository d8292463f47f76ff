// input: 5 64 25 12 22 11
// input: 1 1
// input: 4 0 3 0 8
#include <stdio.h>

void swap(int *x, int *y)
{
    int tmp = *x;
    *x = *y;
    *y = tmp;
}

int main(void)
{
    int v[64], n;
    scanf("%d", &n);
    for (int i = 0; i < n; i++) scanf("%d", &v[i]);

    // largest first
    for (int i = 0; i < n - 1; i++)
    {
        int big = i;
        for (int j = i + 1; j < n; j++)
            if (v[j] > v[big]) big = j;
        swap(&v[i], &v[big]);
    }
    for (int i = 0; i < n; i++) printf("%d ", v[i]);
    printf("\n");
}
