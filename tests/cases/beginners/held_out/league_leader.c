// input: 3 1 4 2 1 2 5 0 2 3 4 3 0
// input: 1 7 0 0 0
#include <stdio.h>

struct team {
    int id;
    int win, draw, lose;
    int point;
};

int main()
{
    struct team t[20];
    int n, i, top = 0;
    scanf("%d", &n);
    for (i = 0; i < n; i++) {
        scanf("%d %d %d %d", &t[i].id, &t[i].win, &t[i].draw, &t[i].lose);
        t[i].point = t[i].win * 3 + t[i].draw;
        if (t[i].point > t[top].point || (t[i].point == t[top].point && t[i].lose < t[top].lose))
            top = i;
    }
    for (i = 0; i < n; i++)
        printf("%d\t%d\t%d\n", t[i].id, t[i].point, t[top].point - t[i].point);
    printf("leader is team %d\n", t[top].id);
    return 0;
}
