/* RAW with a header, and with none. */
#include "harness.h"

#include "formats/raw.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct read_options options = {0};
    if (size > 4 && data[0] % 4 == 0)
        options.raw = (struct raw_options){.width = 1U + data[1] % 9,
                                           .height = 1U + data[2] % 5,
                                           .channels = data[3] % 5,
                                           .type = &raw_types[data[4] % 5],
                                           .skip = data[1] / 64,
                                           .rowskip = data[2] / 64,
                                           .bits = data[3] / 16};
    return fuzz_read(&raw_only, options, data, size);
}
