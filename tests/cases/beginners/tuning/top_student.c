// input: 3 101 70 80 102 90 85 103 60 99
// input: 1 1 0 0
#include <stdio.h>

struct student
{
    int roll;
    int maths, physics;
};

int main()
{
    struct student s[30];
    int n, i, top = 0;
    scanf("%d", &n);
    for (i = 0; i < n; i++)
    {
        scanf("%d %d %d", &s[i].roll, &s[i].maths, &s[i].physics);
        if (s[i].maths + s[i].physics > s[top].maths + s[top].physics)
            top = i;
    }
    printf("Roll no %d is first with %d marks\n", s[top].roll, s[top].maths + s[top].physics);
    return 0;
}
