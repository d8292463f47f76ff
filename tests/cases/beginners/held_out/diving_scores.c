// input: 5 7 8 9 4 10 3 1 1 1 0
// input: 0
// input: 4 0 100 55 60 0
#include<stdio.h>
int main(){
int n,i,s,max,min,sum;
while(1){
scanf("%d",&n);
if(n==0)break;
max=0;min=1000;sum=0;
for(i=0;i<n;i++){
scanf("%d",&s);
sum+=s;
if(s>max)max=s;
if(s<min)min=s;
}
printf("%d\n",(sum-max-min)/(n-2));
}
return 0;
}
