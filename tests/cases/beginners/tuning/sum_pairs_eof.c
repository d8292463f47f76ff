// input: 1 2 30 40 500 600
// input: 0 0
// input: 999999 1
#include <stdio.h>
int main()
{
    int a,b,t=1;
    while(scanf("%d %d",&a,&b)!=EOF)
    {
        printf("Case #%d: %d\n",t++,a+b);
    }
    return 0;
}
