/* The Radiance writer, given a kept stream. */
#include "harness.h"

#include "formats/hdr/hdr.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_write(&hdr_writer, &hdr_format, "", data, size);
}
