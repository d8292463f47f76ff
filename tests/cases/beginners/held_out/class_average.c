// input: 5 70 82 45 91 66
// input: 1 0
// input: 3 100 100 99
#include <stdio.h>

int main()
{
    int marks[50], n, i, above = 0;
    float sum = 0, avg;

    printf("Enter number of students: ");
    scanf("%d", &n);
    for(i = 0; i < n; i++)
    {
        printf("Marks of student %d: ", i + 1);
        scanf("%d", &marks[i]);
        sum = sum + marks[i];
    }
    avg = sum / n;
    for(i = 0; i < n; i++)
        if(marks[i] > avg)
            above++;
    printf("\nAverage = %.2f\n", avg);
    printf("%d students are above average\n", above);
    return 0;
}
