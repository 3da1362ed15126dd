/* RAW with a header, and with none. */
#include "harness.h"

#include <stdio.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const types[] = {"byte", "short", "int", "float", "double"};
    static const char *const bits[] = {"", "", "-bits=7", "-bits=12"};
    char options[128] = "";
    if (size > 4 && data[0] % 4 == 0)
        snprintf(options, sizeof options,
                 "-width=%d -height=%d -numchan=%d -type=%s -skip=%d -rowskip=%d %s",
                 1 + data[1] % 9, 1 + data[2] % 5, 1 + data[3] % 4, types[data[4] % 5],
                 data[1] / 64, data[2] / 64, bits[data[3] / 64]);
    return fuzz_read(FORMATS(&raw_format), options, data, size);
}
