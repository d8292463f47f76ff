// input: 7 3
// input: 1 1
// input: 10 1
#include <stdio.h>
#include <stdbool.h>

int main(void)
{
    bool out[200] = {false};
    int n, k;
    scanf("%d%d", &n, &k);
    int left = n, p = 0, said = 0;
    while (left > 1) {
        if (!out[p] && ++said == k) {
            out[p] = true;
            printf("%d ", p + 1);
            said = 0;
            left--;
        }
        if (++p == n) p = 0;
    }
    for (p = 0; out[p]; p++);
    printf("\nlast: %d\n", p + 1);
}
