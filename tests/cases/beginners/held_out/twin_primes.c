// input: 1 50
// input: 0 1
// input: 100 200
#include <stdio.h>

int isPrime(int x);

int main(void) {
    int lo, hi, count = 0;
    scanf("%d %d", &lo, &hi);
    for (int p = lo; p + 2 <= hi; p++) {
        if (isPrime(p) && isPrime(p + 2)) {
            printf("(%d, %d)\n", p, p + 2);
            count++;
        }
    }
    if (!count) puts("none");
    return 0;
}

int isPrime(int x) {
    if (x < 2) return 0;
    for (int i = 2; i * i <= x; i++)
        if (x % i == 0) return 0;
    return 1;
}
