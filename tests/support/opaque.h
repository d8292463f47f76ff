// Macros that a fix cannot see through, for the generated programs.
#define SKIP_IF(test) if (test) continue
#define STOP_IF(test) if (test) break
#define NEXT g++
#define NEXT_ENCLOSED (g += 2)
#define TWICE(value) ((value) + (value))
#define NEVER(value) 3
#define LENGTH(value) sizeof #value
#define BUMP_X x += 2
#define A_PLUS_ONE a + 1
#define TWO_TICKS(value) tick(value); tick(value)
#define REPEAT(count) for (int turn = 0; turn < (count); turn++)
#define FOUR (2 * 2)
