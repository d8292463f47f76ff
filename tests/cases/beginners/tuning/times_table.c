// input: 7
// input: 0
// input: 1
#include <stdio.h>
int main()
{
    int n, i = 1;
    printf("Which table do you want? ");
    scanf("%d",&n);
    while(i <= 10)
    {
        printf("%d x %d = %d \n", n, i, n*i);
        i = i + 1;
    }
}
