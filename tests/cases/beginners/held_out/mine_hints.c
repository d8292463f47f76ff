// input: 3 4 0 1 0 0 0 0 0 1 1 0 0 0
// input: 1 1 0
// input: 2 2 1 1 1 0
#include <stdio.h>
int g[22][22];
int main()
{
    int h,w,i,j,a,b;
    scanf("%d %d",&h,&w);
    for(i=1;i<=h;i++)
        for(j=1;j<=w;j++)
            scanf("%d",&g[i][j]);
    for(i=1;i<=h;i++)
    {
        for(j=1;j<=w;j++)
        {
            int c=0;
            for(a=-1;a<=1;a++)
                for(b=-1;b<=1;b++)
                    c+=g[i+a][j+b];
            if(g[i][j]) putchar('*');
            else putchar('0'+c);
        }
        putchar('\n');
    }
    return 0;
}
