/* FITS headers, HDUs, tables and tiles. The last byte, which is padding, picks the options. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct formats formats = {"FITS", {[FORMAT_FITS] = fits_read}};
    const unsigned choice = size ? data[size - 1] : 0;
    const struct fits_options fits = {.rule = (enum hdu_rule)(choice % 4),
                                      .number = 1,
                                      .name = "SCI",
                                      .plane = choice / 4 % 3,
                                      .gray = choice & 32,
                                      .listing = choice & 64,
                                      .rgb = choice / 4 == 33};
    return fuzz_read(&formats, (struct read_options){.fits = fits}, data, size);
}
