// input: 5 0 1 2 2 1 0 2 0 0 1
// input: 0
// input: 2 1 0 0 2
#include<stdio.h>
#define ROCK 0
#define SCISSORS 1
#define PAPER 2
int main(void){
  int n,p,q,i=0;
  int A=0,B=0;
  scanf("%d",&n);
  while(i++<n){
    scanf("%d %d",&p,&q);
    if(p==q){A++;B++;}
    else if(p==ROCK&&q==SCISSORS||p==SCISSORS&&q==PAPER||p==PAPER&&q==ROCK)A+=3;
    else B+=3;
  }
  printf("%d-%d\n",A,B);
  puts(A>B?"First":A<B?"Second":"Draw");
  return 0;
}
