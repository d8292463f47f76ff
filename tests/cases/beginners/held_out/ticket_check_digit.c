// input: 2 4006381333931 12345
// input: 1 0
// input: 3 17 000000 987654321
#include <stdio.h>
#include <string.h>

int main()
{
    char s[32];
    int n, i, sum;
    scanf("%d", &n);
    while (n--) {
        scanf("%s", s);
        sum = 0;
        for (i = 0; i < strlen(s); i++) {
            if (i % 2 == 0) sum += s[i] - '0';
            else sum += (s[i] - '0') * 3;
        }
        printf("%s %s\n", s, sum % 10 ? "NG" : "OK");
    }
    return 0;
}
