// input: 3 0 0 3 0 0 4
// input: 1 5 5
// input: 4 1 1 6 2 7 9 0 5
#include <stdio.h>
#include <math.h>
int main(void){
    int n,i;
    double x[30],y[30],L=0.0;
    scanf("%d",&n);
    for(i=0;i<n;i++){
        scanf("%lf %lf",&x[i],&y[i]);
    }
    for(i=0;i<n;i++){
        int j=(i+1)%n;
        L+=sqrt(pow(x[i]-x[j],2)+pow(y[i]-y[j],2));
    }
    printf("%.3f\n",L);
    return 0;
}
