// input: 3 2 7 6 9 5 1 4 3 8
// input: 1 0
// input: 2 1 2 2 1
#include<stdio.h>
int main()
{
	int a[10][10],n,i,j,r,c,d1=0,d2=0,flag=0;
	scanf("%d",&n);
	for(i=0;i<n;i++)
	{
		for(j=0;j<n;j++)
		scanf("%d",&a[i][j]);
		d1=d1+a[i][i];
		d2=d2+a[i][n-1-i];
	}
	if(d1!=d2)
	flag=1;
	for(i=0;i<n&&flag==0;i++)
	{
		r=0;c=0;
		for(j=0;j<n;j++)
		{
			r=r+a[i][j];
			c=c+a[j][i];
		}
		if(r!=d1||c!=d1)
		flag=1;
	}
	if(flag==0)
	printf("Magic square, sum is %d",d1);
	else
	printf("Not a magic square");
	return 0;
}
