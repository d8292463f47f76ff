// input: 3 31
// input: 0 28
// input: 6 30
#include <stdio.h>

int main (void)
{
    int start, days, d;

    scanf ("%i %i", &start, &days);
    puts (" Su Mo Tu We Th Fr Sa");

    for ( d = 0; d < start; ++d )
        printf ("   ");

    for ( d = 1; d <= days; ++d ) {
        printf ("%3i", d);
        if ( (d + start) % 7 == 0 || d == days )
            putchar ('\n');
    }

    return 0;
}
