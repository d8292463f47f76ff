// input: 9 0 0 3 0 0 0 12 1 0
// input: 1 0
// input: 3 4 5 6
#include <stdio.h>
#define max(a,b) ((a)>(b)?(a):(b))
#define rep(i,n) for(int i=0;i<(n);i++)
int main(){
  int n;scanf("%d",&n);
  int r[n];
  rep(i,n)scanf("%d",&r[i]);
  int now=0,best=0;
  rep(i,n){
    if(r[i]==0)now++;
    else now=0;
    best=max(best,now);
  }
  printf("%d\n",best);
}
