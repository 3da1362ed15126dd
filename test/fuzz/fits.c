/* FITS headers, HDUs, tables and tiles. The last byte, which is padding, picks the options. */
#include "harness.h"

#include <stdio.h>
#include <strings.h>

/* With these, a few bytes make a sound tile of a gigabyte. They have fuzzers of their own. */
static bool names_unbounded_method(const uint8_t *data, size_t size)
{
    for (const char *text = (const char *)data; size >= 4; text++, size--)
        if (!strncasecmp(text, "PLIO", 4) || !strncasecmp(text, "HCOM", 4))
            return true;
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const hdus[] = {"", "-hdu=all", "-hdu=1", "-hdu=SCI,1"};
    static const char *const planes[] = {"", "-plane=1", "-plane=2", "-gray", "-rgb"};
    const size_t choice = size ? data[size - 1] : 0;
    if (names_unbounded_method(data, size))
        return 0;
    char options[64];
    snprintf(options, sizeof options, "%s %s", hdus[choice % 4], planes[choice / 4 % 5]);
    return fuzz_read(FORMATS(&fits_format), options, data, size);
}
