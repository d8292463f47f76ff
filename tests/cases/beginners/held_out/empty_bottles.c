// input: 10 3 9 4 0 0
// input: 1 2 100 2 0 5 0 0
// input: 0 0
#include <stdio.h>

int main() {

    int n, k, drunk, empty;

    scanf("%d %d", &n, &k);

    while (n != 0 || k != 0) {

        drunk = empty = n;

        while (empty >= k) {
            drunk = drunk + empty / k;
            empty = empty / k + empty % k;
        }

        printf("%d\n", drunk);
        scanf("%d %d", &n, &k);
    }

    return 0;
}
