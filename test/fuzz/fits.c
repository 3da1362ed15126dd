/* FITS headers, HDUs, tables and tiles. The last byte, which is padding, picks the options. */
#include "cards.h"
#include "harness.h"

#include <stdio.h>
#include <strings.h>

/* With these, a few bytes make a sound tile of a gigabyte. They have fuzzers of their own. */
static bool names_unbounded_method(const uint8_t *data, size_t size)
{
    for (size_t at = 0; at + CARD_SIZE <= size; at += CARD_SIZE) {
        const char *card = (const char *)data + at;
        const bool names_method = !strncasecmp(card, "ZCMPTYPE", KEY_SIZE);
        for (size_t i = KEY_SIZE; names_method && i + 4 <= CARD_SIZE; i++)
            if (!strncasecmp(card + i, "PLIO", 4) || !strncasecmp(card + i, "HCOM", 4))
                return true;
    }
    return false;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
    return mutate_card(data, size, max_size, seed);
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
