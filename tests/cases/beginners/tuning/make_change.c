// input: 137 500
// input: 20 20
// input: 90 50
// input: 0 1
#include <stdio.h>

int main(void)
{
    int coins[] = {100, 50, 20, 10, 5, 2, 1};
    int price, paid, change, i;

    scanf("%d %d", &price, &paid);
    change = paid - price;
    if (change < 0)
    {
        printf("You still owe %d\n", -change);
        return 0;
    }
    printf("Change: %d\n", change);
    for (i = 0; i < 7; i++)
    {
        if (change >= coins[i])
            printf("%d x %d\n", change / coins[i], coins[i]);
        change %= coins[i];
    }
    return 0;
}
