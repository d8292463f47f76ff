// input: 6 1 3 5 7 9 11 7
// input: 3 2 4 6 0
// input: 1 5 8
#include <stdio.h>

int search(int arr[], int size, int target)
{
    int low = 0, high = size - 1;
    while (low <= high) {
        int mid = (low + high) / 2;
        if (arr[mid] == target)
            return mid;
        else if (arr[mid] < target)
            low = mid + 1;
        else
            high = mid - 1;
    }
    return -1;
}

int main()
{
    int n, x, arr[50];
    scanf("%d", &n);
    for (int i = 0; i < n; i++)
        scanf("%d", &arr[i]);
    scanf("%d", &x);
    int result = search(arr, n, x);
    if (result == -1)
        puts("Not found");
    else
        printf("Found at index %d\n", result);
    return 0;
}
