/* RAW with a header. Frames with none are in packed.c. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const options[] = {"", "", "-bits=7", "-bits=12"};
    return fuzz_read(FORMATS(&raw_format), options[size % COUNT_OF(options)], data, size);
}
