// input: 1 200 2 50 3 4
// input: 2 500 3 1 0 4
// input: 4
#include<stdio.h>
#include<stdlib.h>

int balance = 100;

void withdraw(int amount){
    if(balance - amount < 0){
        puts("Insufficient funds");
        return;
    }
    balance -= amount;
}

int main(){
    int op, amount;
    while(1){
        scanf("%d", &op);
        switch(op){
            case 1: scanf("%d", &amount); balance += amount; break;
            case 2: scanf("%d", &amount); withdraw(amount); break;
            case 3: printf("Balance: $%d\n", balance); break;
            case 4: puts("Thank you"); exit(0);
        }
    }
}
