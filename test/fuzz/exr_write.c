/* The OpenEXR writer, given a kept stream. */
#include "harness.h"

#include "formats/exr/exr.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const options[] = {"", "-half", "-compression=none"};
    return fuzz_write(&exr_writer, &exr_format, options[size % COUNT_OF(options)], data, size);
}
