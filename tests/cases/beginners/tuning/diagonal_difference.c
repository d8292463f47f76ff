// input: 3 1 2 3 4 5 6 9 8 9
// input: 1 0
// input: 2 7 1 0 3
#include <stdio.h>

int main() {
    int n;
    scanf("%d", &n);
    int m[n][n];
    int d1 = 0, d2 = 0;
    for (int r = 0; r < n; r++) {
        for (int c = 0; c < n; c++) {
            scanf("%d", &m[r][c]);
        }
    }
    for (int i = 0; i < n; i++) {
        d1 += m[i][i];
        d2 += m[i][n - 1 - i];
    }
    int ans = d1 - d2;
    if (ans < 0) ans = ans * -1;
    printf("%d", ans);
    return 0;
}
