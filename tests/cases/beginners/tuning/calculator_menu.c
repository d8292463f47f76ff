// input: 1 4 5 2 3 10 3 6 7 0
// input: 4 9 0 4 9 2 7 0
// input: 0
#include <stdio.h>

int main()
{
    int choice, a, b;
    do
    {
        printf("1.Add 2.Subtract 3.Multiply 4.Divide 0.Exit\n");
        scanf("%d", &choice);
        if (choice >= 1 && choice <= 4)
            scanf("%d%d", &a, &b);
        switch (choice)
        {
        case 1:
            printf("Result = %d\n", a + b);
            break;
        case 2:
            printf("Result = %d\n", a - b);
            break;
        case 3:
            printf("Result = %d\n", a * b);
            break;
        case 4:
            if (b == 0)
                printf("Cannot divide by zero!\n");
            else
                printf("Result = %d remainder %d\n", a / b, a % b);
            break;
        case 0:
            printf("Bye\n");
            break;
        default:
            printf("Invalid choice\n");
        }
    } while (choice != 0);
    return 0;
}
