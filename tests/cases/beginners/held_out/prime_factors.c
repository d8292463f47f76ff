// input: 360
// input: 1
// input: 9973
// input: 1024
/* homework 5 - prime factors */
#include <stdio.h>

int main(void)
{
   int number;      /* number to factor */
   int divisor = 2;
   int power;

   printf("Please enter a number: ");
   scanf("%d", &number);
   printf("%d = 1", number);

   while (number > 1)
   {
      power = 0;
      while (number % divisor == 0)
      {
         number /= divisor;
         power += 1;
      }
      if (power == 1)
         printf(" * %d", divisor);
      else if (power > 1)
         printf(" * %d^%d", divisor, power);
      divisor++;
   } /* end while */
   printf("\n");
   return 0;
}
