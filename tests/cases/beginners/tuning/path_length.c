// input: 3 0 0 3 4 1 1
// input: 1 5 5
#include<stdio.h>
#include<math.h>
int main(void)
{
	int n,i;
	double x,y,px,py,len=0.0;
	scanf("%d",&n);
	scanf("%lf %lf",&px,&py);
	for(i=1;i<n;i++){
		scanf("%lf %lf",&x,&y);
		len+=sqrt(pow(x-px,2)+pow(y-py,2));
		px=x;py=y;
	}
	printf("%.3f\n",len);
	return 0;
}
