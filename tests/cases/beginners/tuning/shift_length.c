// input: 2 9 30 17 15 22 0 6 5
// input: 1 0 0 0 0
// input: 1 23 59 0 1
#include <stdio.h>

int main() {
    int t, h1, m1, h2, m2;
    scanf("%d", &t);
    while (t--) {
        scanf("%d %d %d %d", &h1, &m1, &h2, &m2);
        int h = h2 - h1;
        int m = m2 - m1;
        if (m < 0) {  // borrow an hour
            m += 60;
            h--;
        }
        if (h < 0) h += 24;  // past midnight
        printf("%02d:%02d\n", h, m);
    }
    return 0;
}
