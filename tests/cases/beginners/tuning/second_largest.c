// input: 6 4 9 2 9 7 1
// input: 3 5 5 5
// input: 2 0 1
#include <stdio.h>

int main()
{
    int count, value;
    int first = -1, second = -1;

    scanf("%d", &count);
    while (count--) {
        scanf("%d", &value);
        if (value > first) {
            second = first;
            first = value;
        } else if (value > second && value != first) {
            second = value;
        }
    }
    if (second < 0)
        printf("There is no second largest\n");
    else
        printf("Second largest: %d\n", second);
    return 0;
}
