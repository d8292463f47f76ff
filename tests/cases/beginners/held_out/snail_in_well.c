// input: 10 3 2 5 5 1 20 2 2
// input: 1 1 0
// input: 100 7 3 9 0 0
#include<stdio.h>
int main(void)
{
	int depth,up,down;
	while(scanf("%d %d %d",&depth,&up,&down)!=EOF){
		int pos=0,day=0;
		if(up<depth&&up<=down){
			puts("never");
			continue;
		}
		for(;;){
			day++;
			pos+=up;
			if(pos>=depth)break;
			pos-=down;
		}
		printf("%d\n",day);
	}
	return 0;
}
