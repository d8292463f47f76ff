// input: 97
// input: 1
// input: 2
// input: 91
#include<stdio.h>
int main(){
	int n,i,flag=0;
	scanf("%d",&n);
	for(i=2;i<=n/2;i++){
		if(n%i==0){
			flag=1;
			break;
		}
	}
	if(n<2) printf("%d is neither prime nor composite\n",n);
	else if(flag==0) printf("%d is prime\n",n);
	else printf("%d is not prime\n",n);
}
