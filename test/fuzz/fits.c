/* FITS headers, HDUs, tables and tiles. The last byte, which is padding, picks the options. */
#include "harness.h"

#include <stdio.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const hdus[] = {"", "-hdu=all", "-hdu=1", "-hdu=SCI,1"};
    static const char *const planes[] = {"", "-plane=1", "-plane=2", "-gray", "-rgb"};
    const size_t choice = size ? data[size - 1] : 0;
    char options[64];
    snprintf(options, sizeof options, "%s %s", hdus[choice % 4], planes[choice / 4 % 5]);
    return fuzz_read(FORMATS(&fits_format), options, data, size);
}
