/* Decimal numbers: where one ends, and the float nearest to it. */
#ifndef TEXT_DECIMAL_H
#define TEXT_DECIMAL_H

#include "io/bytes.h"

enum { MARK_NONE = 1, MARK_POINT = 2, MARK_COMMA = 4 };

struct decimal {
    const char *digits; /* the first of them, or the mark */
    size_t count;
    uint64_t integer; /* all the digits as one number, if there are no more than 19 */
    int64_t exponent; /* the power of ten that it is to be multiplied by */
    unsigned mark;
    bool negative;
};

/*
 * Returns the end of the number at `text`, or NULL if there is none. It may have a sign, an
 * exponent, and one of `marks`; a comma is a mark only before a digit.
 */
const char *decimal_scan(const char *text, unsigned marks, struct decimal *number);

/* Within 16 units in the last place; but with very many digits or zeros, only as good as a float.
 */
double decimal_estimate(const struct decimal *number);

/* What strtof gives. */
float decimal_to_float(const struct decimal *number);

#endif
