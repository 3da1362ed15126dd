/* TIFF's directories, strips and tiles, its stacks, and the descriptions of its images. */
#include "formats/tiff/tiff.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_read(FORMATS(&tiff_format), "", data, size);
}
