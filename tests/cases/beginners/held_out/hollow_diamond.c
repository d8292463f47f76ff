// input: 4
// input: 1
// input: 0
#include<stdio.h>
int main()
{
int n,i,j;
printf("enter the no of rows\n");
scanf("%d",&n);
for(i=1;i<=2*n-1;i++)
{
int k=i;
if(i>n)
k=2*n-i;
for(j=1;j<=n+k-1;j++)
{
if(j==n-k+1||j==n+k-1)
printf("*");
else
printf(" ");
}
printf("\n");
}
}
