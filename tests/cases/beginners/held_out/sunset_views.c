// input: 6 3 7 4 7 9 2
// input: 1 0
// input: 4 1 2 3 4
#include <stdio.h>

void readArray(int arr[], int size) {
    for (int i = 0; i < size; i++) {
        scanf("%d", &arr[i]);
    }
}

int canSee(int arr[], int pos) {
    for (int j = pos - 1; j >= 0; j--) {
        if (arr[j] >= arr[pos]) {
            return 0;
        }
    }
    return 1;
}

int main() {
    int size;
    int heights[100];
    int result = 0;
    scanf("%d", &size);
    readArray(heights, size);
    for (int i = 0; i < size; i++) {
        result += canSee(heights, i);
    }
    printf("%d of %d\n", result, size);
    return 0;
}
