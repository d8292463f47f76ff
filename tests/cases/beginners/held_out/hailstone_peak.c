// input: 6 27 1 0
// input: 0
// input: 77671 8 0
#include<stdio.h>
typedef long long ll;
int main(){
    ll n;
    int cs=1;
    while(scanf("%lld",&n),n){
        ll top=n;
        int step=0;
        while(n!=1){
            if(n&1) n=3*n+1;
            else n/=2;
            if(top<n) top=n;
            step++;
        }
        printf("Case #%d: %d %lld\n",cs++,step,top);
    }
}
