/* Numbers as text. Nothing here depends on the locale, which we never set. */
#ifndef TEXT_NUMBER_H
#define TEXT_NUMBER_H

#include "text/decimal.h"

/* Room for any of the results, which are terminated. Each function returns the result's end. */
enum { NUMBER_TEXT_MAX = 40 };

char *format_uint(char *to, uint64_t value);

/* The fewest digits that read back as the same value; nan, inf and -inf are so spelled. */
char *format_float(char *to, float value);
char *format_double(char *to, double value);

/* Writes each as format_float does, with that decimal mark, and then the separator. */
char *format_floats(char *to, const float *values, size_t count, char separator, char mark);

/* Rounded to `digits` significant digits, 1 to 17. */
char *format_rounded(char *to, double value, int digits);

/* At least six significant digits, and enough to tell a thousand steps between the two apart. */
int digits_to_resolve(double a, double b);

/* The whole text must be the number, in decimal. A value too large to hold is no number. */
bool parse_uint(const char *text, uint64_t *value);
bool parse_double(const char *text, double *value);

/* Exactly `count` of them, with commas between. */
bool parse_uints(const char *text, uint64_t *values, size_t count);
bool parse_doubles(const char *text, double *values, size_t count);

#endif
