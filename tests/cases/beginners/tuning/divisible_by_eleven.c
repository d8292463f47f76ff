// input: 918082
// input: 0
// input: 123456789012345678901234567890
#include <stdio.h>
#include <string.h>

int main() {
    char s[1001];   // too long for an int
    int sum = 0, sign = 1;
    scanf("%s", s);
    for (int i = 0; i < strlen(s); i++) {
        sum += sign * (s[i] - '0');
        sign = -sign;
    }
    if (sum % 11 == 0)
        printf("%s is a multiple of 11\n", s);
    else
        printf("%s is not a multiple of 11\n", s);
    return 0;
}
