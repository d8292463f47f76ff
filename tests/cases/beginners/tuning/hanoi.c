// input: 3
// input: 1
// input: 0
#include <stdio.h>

int moves = 0;

void hanoi(int n, char from, char to, char via) {
    if (n == 0)
        return;
    hanoi(n-1, from, via, to);
    printf("Move disk %d from %c to %c\n", n, from, to);
    moves++;
    hanoi(n-1, via, to, from);
}

int main() {
    int disks;
    scanf("%d", &disks);
    hanoi(disks, 'A', 'C', 'B');
    printf("Total moves: %d\n", moves);
}
