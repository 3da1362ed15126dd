/* The FPF parser. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct formats formats = {"FPF", {[FORMAT_FPF] = fpf_read}};
    const struct thermal_options thermal = {(enum temperature_unit)(size % 4), size % 3 == 0};
    return fuzz_read(&formats, (struct read_options){.thermal = thermal}, data, size);
}
