// input: 2 10
// input: 5 0
// input: 0 3
// input: 123456789 987654321
#include<stdio.h>
typedef long long ll;
const int MOD = 1000000007;

int main()
{
    ll a, n, res = 1;
    scanf("%lld%lld", &a, &n);
    a %= MOD;
    while(n > 0)
    {
        if(n % 2) res = res * a % MOD;
        a = a * a % MOD;
        n >>= 1;
    }
    printf("%lld\n", res);
    return 0;
}
