// input: 6 5 3 1 3 4 3
// input: 3 9 4 2
// input: 2 0 0
#include<stdio.h>
#include<limits.h>
#define max(a,b) ((a)>(b)?(a):(b))
int main(){
	int n,low,p;
	int best=INT_MIN;
	scanf("%d",&n);
	scanf("%d",&low);
	for(int i=1;i<n;i++){
		scanf("%d",&p);
		best=max(best,p-low);
		if(p<low)low=p;
	}
	printf("%d\n",best);
	return 0;
}
