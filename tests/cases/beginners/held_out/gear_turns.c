// input: 12 18 7 5
// input: 1 1
// input: 100000 99999 36 6
#include <stdio.h>

long long gcd(long long a, long long b)
{
    if (b == 0)
        return a;
    return gcd(b, a % b);
}

int main()
{
    long long a, b, l;
    while (scanf("%lld %lld", &a, &b) == 2)
    {
        l = a / gcd(a, b) * b;
        printf("%lld %lld %lld\n", l, l / a, l / b);
    }
    return 0;
}
