// input: 100 500
// input: 0 10
// input: 1 1
#include <stdio.h>

int power(int b,int e)
{
	int r=1;
	while(e-- >0) r*=b;
	return r;
}

int main()
{
	int lo,hi,i,t,len,s;
	scanf("%d%d",&lo,&hi);
	for(i=lo;i<=hi;i++)
	{
		len=0; s=0; t=i;
		do { len++; t/=10; } while(t);   //count digits
		for(t=i;t;t/=10)
			s+=power(t%10,len);
		if(s==i)
			printf("%d\n",i);
	}
	return 0;
}
