// input: 4 87 0 121 59
// input: 1 196
// input: 2 1 10
#include <stdio.h>

unsigned long long rev(unsigned long long x){
    unsigned long long r = 0;
    for(; x; x /= 10) r = r*10 + x%10;
    return r;
}

int main(){
    int T;
    scanf("%d", &T);
    while(T-- > 0){
        unsigned long long x;
        int k = 0;
        scanf("%llu", &x);
        while(x != rev(x) && k < 10){
            x += rev(x);
            ++k;
        }
        if(x == rev(x)) printf("%d %llu\n", k, x);
        else printf("give up\n");
    }
    return 0;
}
