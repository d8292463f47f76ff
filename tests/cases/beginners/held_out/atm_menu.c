// input: 1 500 2 200 3 2 900 0
// input: 0
// input: 3 7 1 0 2 0 0
#include<stdio.h>
#include<stdlib.h>
int balance=100;
void show()
{
    printf("Your balance is %d\n",balance);
}
int main()
{
    int ch,amt;
    do
    {
        printf("1.Deposit 2.Withdraw 3.Balance 0.Exit\n");
        scanf("%d",&ch);
        switch(ch)
        {
            case 1: scanf("%d",&amt);
                    balance+=amt;
                    break;
            case 2: scanf("%d",&amt);
                    if(amt>balance)
                        printf("Insufficient funds!!\n");
                    else
                        balance-=amt;
                    break;
            case 3: show();
                    break;
            case 0: show();
                    exit(0);
            default: printf("Wrong choice\n");
        }
    }while(1);
}
