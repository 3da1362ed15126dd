/* The TIFF writer, fed with a kept stream, which may carry any bytes as a TIFF header. */
#include "formats/tiff/tiff.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const options[] = {"", "-compression=deflate", "-bigtiff -type=u8 -fill=0"};
    return fuzz_write(&tiff_writer, &tiff_format, options[size % COUNT_OF(options)], data, size);
}
