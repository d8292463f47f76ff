// input: 4 70 85 90 62
// input: 1 0
// input: 0
#include <stdio.h>

int main()
{
    int marks[40], n, i, total = 0, above = 0;
    float avg;

    scanf("%d", &n);
    if (n == 0) {
        printf("No students\n");
        return 0;
    }
    for (i = 0; i < n; i++) {
        scanf("%d", &marks[i]);
        total += marks[i];
    }
    avg = (float)total / n;
    for (i = 0; i < n; i++)
        if (marks[i] > avg)
            above++;
    printf("Average = %.2f\n", avg);
    printf("%d above average\n", above);
    return 0;
}
