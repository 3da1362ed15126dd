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

/* Right to 15 digits, unless the number is very long or far from 1: then only to a float's. */
double decimal_estimate(const struct decimal *number);

/* What strtof and strtod give. */
float decimal_to_float(const struct decimal *number);
double decimal_to_double(const struct decimal *number);

/* Whether the number as a float, rounded to the digits that were written, is not the number. */
bool decimal_exceeds_float(const struct decimal *number);

/* Within an ulp or two for -63..63, and exact for 0..22. */
static inline double power_of_ten(int exponent)
{
    static const double ones[] = {1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7};
    static const double eights[] = {1e-64, 1e-56, 1e-48, 1e-40, 1e-32, 1e-24, 1e-16, 1e-8,
                                    1e0,   1e8,   1e16,  1e24,  1e32,  1e40,  1e48,  1e56};
    const unsigned place = (unsigned)(exponent + 64);
    return eights[place / 8] * ones[place % 8];
}

#endif
