// input: 3
// input: 0
// input: 1
#include <stdio.h>
#include <stdlib.h>
int main(void)
{
    int r;
    scanf("%d",&r);
    for(int y=-r;y<=r;y++)
    {
        for(int x=-r;x<=r;x++)
        {
            if(abs(x)+abs(y)<=r) putchar('#');
            else putchar('.');
        }
        puts("");
    }
}
