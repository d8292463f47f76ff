// input: 6 5 2 4 6 1 3
// input: 1 0
// input: 3 9 9 0
#include<stdio.h>
int a[1005];
int n;
void show(){
  for(int i=0;i<n;i++){
    if(i) putchar(' ');
    printf("%d",a[i]);
  }
  putchar('\n');
}
int main(){
  scanf("%d",&n);
  for(int i=0;i<n;i++) scanf("%d",&a[i]);
  show();
  for(int i=1;i<n;i++){
    int key=a[i];
    int j=i-1;
    while(j>=0&&a[j]>key){
      a[j+1]=a[j];
      j--;
    }
    a[j+1]=key;
    show();
  }
  return 0;
}
