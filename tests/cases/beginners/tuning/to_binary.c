// input: 37
// input: 0
// input: 1
// input: 1024
#include <stdio.h>

int main ()
{
    int bits[32];
    int n, k = 0;

    printf ("Decimal: ");
    scanf ("%d", &n);
    do {
        bits[k++] = n % 2;
        n /= 2;
    } while (n > 0);

    printf ("Binary: ");
    while (--k >= 0)
        putchar ('0' + bits[k]);
    putchar ('\n');
    return (0);
}
