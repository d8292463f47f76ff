// input: 3 7 1 2 2 3 2 1 0
// input: 2 2 1 2
// input: 1 0
#include<stdio.h>
int main()
{
    int m,n,v,i,win=1,tie=0;
    int vote[21]={0};
    scanf("%d%d",&m,&n);
    for(i=0;i<n;i++)
    {
        scanf("%d",&v);
        vote[v]++;
    }
    for(i=2;i<=m;i++)
    {
        if(vote[i]>vote[win]){win=i;tie=0;}
        else if(vote[i]==vote[win]) tie=1;
    }
    if(tie==1) printf("TIE\n");
    else printf("Winner: %d (%d votes)\n",win,vote[win]);
    printf("Blank: %d\n",vote[0]);
    return 0;
}
