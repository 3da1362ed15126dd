/* Text matrices. The last byte picks the options, and whether the format must be guessed. */
#include "harness.h"

#include <stdio.h>

/* No rule needs more, and longer inputs only make each run slow. */
enum { INPUT_MAX = 1000 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const marks[] = {
        "-separator=, -decimal=,", "-decimal=,", "", "",
        "-separator=tab",          "-decimal=.", "", "-separator=. -decimal=,"};
    static const char *const skips[] = {"", "", "-skiprows=1", "-skipcolumns=1",
                                        "-skiprows=0 -skipcolumns=2"};
    if (size > INPUT_MAX)
        return -1;
    const size_t choice = size ? data[size - 1] : 0;
    char options[80];
    snprintf(options, sizeof options, "%s %s", marks[choice % 8], skips[choice / 8 % 5]);
    if (choice >= 128)
        return fuzz_read(FORMATS(&pfm_format, &csv_format), options, data, size - 1);
    return fuzz_read(FORMATS(&csv_format), options, data, size - (choice != '\n' && size));
}
