// input: 6
// input: 1
// input: 0
#include <stdio.h>

void printRow(int r)
{
    long c = 1;
    int k;
    for (k = 0; k <= r; k++)
    {
        printf("%5ld", c);
        c = c * (r - k) / (k + 1);
    }
    puts("");
}

int main()
{
    int rows, i = 0;
    scanf("%d", &rows);
    while (i < rows)
        printRow(i++);
    return 0;
}
