/* The Middlebury flow writer, given a kept stream. */
#include "harness.h"

#include "formats/flo/flo.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_write(&flo_writer, &flo_format, "", data, size);
}
