/* OpenEXR's headers, tables and chunks. The size picks the layer. */
#include "harness.h"

#include "formats/exr/exr.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const options[] = {"", "", "", "-layer=Z", "-layer=d"};
    return fuzz_read(FORMATS(&exr_format), options[size % COUNT_OF(options)], data, size);
}
