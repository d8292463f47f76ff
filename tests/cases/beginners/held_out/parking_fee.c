// input: 3 9 15 9 40 8 0 12 31 22 30 6 0
// input: 1 0 0 0 0
// input: 2 10 0 10 31 0 1 23 59
#include<stdio.h>
int fee(int t){
  int f=0;
  for(t-=30;t>0;t-=20)f+=100;
  return f>1500?1500:f;
}
int main(){
  int n,a,b,c,d,t,s=0;
  for(scanf("%d",&n);n;n--){
    scanf("%d%d%d%d",&a,&b,&c,&d);
    t=(c*60+d)-(a*60+b);
    if(t<0)t+=24*60;
    printf("%d min %d\n",t,fee(t));
    s+=fee(t);
  }
  printf("total %d\n",s);
  return 0;
}
