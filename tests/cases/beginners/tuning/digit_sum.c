// input: 12345
// input: 0
// input: 9009
#include <stdio.h>

int main()
{
    int num, rem, sum = 0;
    printf("Enter a number: ");
    scanf("%d", &num);
    while (num != 0)
    {
        rem = num % 10;
        sum = sum + rem;
        num = num / 10;
    }
    printf("Sum of digits = %d\n", sum);
    return 0;
}
