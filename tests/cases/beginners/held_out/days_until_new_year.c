// input: 2024 2 28
// input: 1900 1 1
// input: 2000 12 31
#include <stdio.h>

int days[13] = {0,31,28,31,30,31,30,31,31,30,31,30,31};

int leap(int y){
  if((y%4==0 && y%100!=0) || y%400==0) return 1;
  else return 0;
}

int main(void){
  int y,m,d,i;
  int ans=0;
  scanf("%d%d%d",&y,&m,&d);
  if(leap(y)) days[2]=29;
  for(i=m;i<=12;i++){
    ans+=days[i];
  }
  ans=ans-d+1;
  printf("%d day%s left\n",ans,ans==1?"":"s");
  return 0;
}
