/* TIFF's directories, strips and tiles, and what -like takes from them. */
#include "formats/tiff/tiff.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_read(FORMATS(size % 17 ? &tiff_format : &tiff_like_format), "", data, size);
}
