// input: 10
// input: 1
// input: 0
// input: 40
#include<stdio.h>
int main()
{
int n,a=0,b=1,c,i;
printf("enter number of terms ");
scanf("%d",&n);
for(i=1;i<=n;i++)
{
printf("%d ",a);
c=a+b;
a=b;
b=c;
}
return 0;
}
