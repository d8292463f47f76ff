// input: 10 2 4 7
// input: 1 0
// input: 80 1 13
// input: 6 3 2 3 4
#include<stdio.h>
#define MOD 1000000007
long long dp[1005];
int ng[1005];
int main(void){
	int n,m,a;
	scanf("%d %d",&n,&m);
	for(int i=0;i<m;i++){scanf("%d",&a);ng[a]=1;}
	dp[0]=1;
	for(int i=1;i<=n;i++){
		if(ng[i])continue;
		for(int j=1;j<=3&&j<=i;j++)dp[i]=(dp[i]+dp[i-j])%MOD;
	}
	printf("%lld\n",dp[n]);
	return 0;
}
