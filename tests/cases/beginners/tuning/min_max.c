// input: 5 10 1 5 4 17
// input: 1 0
// input: 3 1000000 1000000 999999
#include<stdio.h>
#define INF 1000000000
int main(void){
    int n,x,i;
    int min=INF,max=-INF;
    long sum=0;
    scanf("%d",&n);
    for(i=0;i<n;i++){
        scanf("%d",&x);
        if(x<min)min=x;
        if(x>max)max=x;
        sum+=x;
    }
    printf("%d %d %ld\n",min,max,sum);
    return 0;
}
