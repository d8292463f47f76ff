// input: 7 3 4 1 9 2 8 7 0 2 1 5 6 0 0
// input: 1 1 0 0 0
// input: 0 0
#include <stdio.h>
#define N 10000

int s[N+1];

int main(void)
{
	int n,k,i,x,best,at;

	while(scanf("%d %d",&n,&k)==2 && n){
		for(i=1;i<=n;i++){
			scanf("%d",&x);
			s[i]=s[i-1]+x;
		}
		best=-1;
		for(i=k;i<=n;i++)
			if(s[i]-s[i-k]>best){
				best=s[i]-s[i-k];
				at=i-k+1;
			}
		printf("%d %d\n",at,best);
	}
	return 0;
}
