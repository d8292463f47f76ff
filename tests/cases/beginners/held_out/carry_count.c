// input: 123 456 555 555 999 1 0 0
// input: 0 7 1 99999 0 0
#include<stdio.h>
int main()
{
    long int a,b;
    int carry,total;
    while(scanf("%ld %ld",&a,&b)==2)
    {
        if(a==0 && b==0) break;
        carry=0,total=0;
        while(a||b)
        {
            carry=(a%10+b%10+carry)>9;
            total+=carry;
            a=a/10;
            b=b/10;
        }
        if(total==0) printf("clean\n");
        else printf("carried %d\n",total);
    }
    return 0;
}
