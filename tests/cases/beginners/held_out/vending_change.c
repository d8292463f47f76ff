// input: 1000 237
// input: 100 100
// input: 0 5
#include<stdio.h>

int main(void){
    int coin[]={500,100,50,10,5,1};
    int pay,price,i;
    scanf("%d %d",&pay,&price);
    if(pay<price){
        printf("Not enough money\n");
        return 0;
    }
    pay-=price;
    for(i=0;i<6;i++){
        if(pay/coin[i]!=0)printf("%3d x %d\n",coin[i],pay/coin[i]);
        pay%=coin[i];
    }
    printf("Thank you!\n");
    return 0;
}
