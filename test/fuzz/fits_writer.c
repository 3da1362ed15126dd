/* The FITS writer, fed by a kept stream. The size picks the options. */
#include "harness.h"

#include "formats/fits/fits.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const options[] = {"", "-topdown", "-type=u16 -fill=7", "-type=f64",
                                          "-key=OBJECT=x -key=EXTVER=4"};
    return fuzz_write(&fits_writer, &fits_format, options[size % COUNT_OF(options)], data, size);
}
