// input: 37 2
// input: 0 5
// input: 48879 16
// input: 1 9
#include <stdio.h>

int main ( void )
{
    int n , k ;
    int d [ 40 ] ;
    int len = 0 ;

    scanf ( "%d %d" , &n , &k ) ;

    do {
        d [ len++ ] = n % k ;
        n /= k ;
    } while ( n > 0 ) ;

    while ( len > 0 ) {
        len-- ;
        if ( d [ len ] < 10 ) printf ( "%d" , d [ len ] ) ;
        else printf ( "%c" , 'A' + d [ len ] - 10 ) ;
    }
    printf ( "\n" ) ;

    return 0 ;
}
