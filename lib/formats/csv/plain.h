/* Short cuts through numbers as plain as -12.5, which is where the time goes. */
#ifndef FORMATS_CSV_PLAIN_H
#define FORMATS_CSV_PLAIN_H

#include "io/bytes.h"

/* Text that may start with such numbers, each with the separator or the end after it. */
struct run {
    const char *next, *end; /* a line ending is at the end, and ten bytes can be read there */
    char separator, mark;
};

/* The first only checks them, and the second converts them. Each moves past as many of them as it
 * can take quickly, and what ends the last, and returns that count. */
size_t plain_skim(struct run *run);
size_t plain_convert(struct run *run, float *to, size_t most);

#endif
