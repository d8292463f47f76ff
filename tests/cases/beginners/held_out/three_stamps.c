// input: 10 450
// input: 0 0
// input: 3 17
// input: 5 400
#include<stdio.h>
int main(void){
    int N,Y,a,b,c;
    scanf("%d %d",&N,&Y);
    for(a=0;a<=N;a++){
        for(b=0;a+b<=N;b++){
            c=N-a-b;
            if(80*a+50*b+10*c==Y){
                printf("%d %d %d\n",a,b,c);
                goto end;
            }
        }
    }
    printf("-1 -1 -1\n");
end:
    return 0;
}
