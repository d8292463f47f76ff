// input: 4 6 12 9 28
// input: 1 1
// input: 0
#include<stdio.h>
main(){
    int T,n,d,s;
    scanf("%d",&T);
    for(;T>0;T--){
        scanf("%d",&n);
        s=0;
        for(d=1;d<n;d++) if(n%d==0) s+=d;
        if(s==n) printf("%d perfect\n",n);
        else if(s>n) printf("%d abundant\n",n);
        else printf("%d deficient\n",n);
    }
    return 0;
}
