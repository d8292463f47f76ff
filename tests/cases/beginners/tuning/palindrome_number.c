// input: 12321
// input: 10
// input: 0
#include <stdio.h>
#include <stdbool.h>

bool isPalindrome(int number)
{
    int reversed = 0;
    for (int t = number; t > 0; t /= 10)
    {
        reversed = reversed * 10 + t % 10;
    }
    return reversed == number;
}

int main()
{
    int number;
    scanf("%i", &number);
    printf("%s\n", isPalindrome(number) ? "YES" : "NO");
    return 0;
}
