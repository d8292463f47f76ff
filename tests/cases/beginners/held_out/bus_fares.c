// input: 4 3 10 35 70
// input: 1 0
// input: 6 5 6 12 13 64 65
#include <stdio.h>
#define FULL 240

int main(void)
{
    int n, age, total = 0;

    scanf("%d", &n);
    for (int i = 0; i < n; i++) {
        scanf("%d", &age);
        if (age < 6)
            continue;
        else if (age <= 12 || age >= 65)
            total += FULL / 2;
        else
            total += FULL;
    }
    printf("%d yen\n", total);
    return 0;
}
