// input: 8 95 82 67 100 45 78 88 0
// input: 0
// input: 3 59 60 90
#include <stdio.h>

int main() {
    int n, score;
    int a = 0, b = 0, c = 0, f = 0;
    int i;
    scanf("%d", &n);
    for (i = 1; i <= n; i = i + 1) {
        scanf("%d", &score);
        if (score >= 90) {
            a++;
        } else if (score >= 75 && score < 90) {
            b++;
        } else if (score >= 60 && score < 75) {
            c++;
        } else {
            f++;
        }
    }
    printf("A|");
    for (i = 0; i < a; i++) printf("*");
    printf("\nB|");
    for (i = 0; i < b; i++) printf("*");
    printf("\nC|");
    for (i = 0; i < c; i++) printf("*");
    printf("\nF|");
    for (i = 0; i < f; i++) printf("*");
    printf("\n");
    if (n > 0) printf("passed: %d%%\n", (n - f) * 100 / n);
}
