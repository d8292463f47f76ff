// input: 50
// input: 1
// input: 2
#include <stdio.h>
#define LIMIT 10000

int crossed[LIMIT + 1];

int main(void) {
    int n, cnt = 0;
    scanf("%d", &n);
    for (int i = 2; i * i <= n; i++) {
        if (crossed[i]) continue;
        for (int j = i * i; j <= n; j += i)
            crossed[j] = 1;
    }
    for (int i = 2; i <= n; i++) {
        if (!crossed[i]) {
            printf("%5d", i);
            if (++cnt % 10 == 0) printf("\n");
        }
    }
    printf("\n%d primes\n", cnt);
    return 0;
}
