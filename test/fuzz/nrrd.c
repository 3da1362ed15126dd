/* The NRRD parser, and the NRRD writer behind it. The size picks the type. */
#include "harness.h"

#include "formats/nrrd/nrrd.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const choices[] = {"", "-type=u8 -compression=gzip", "-type=i16 -fill=-1"};
    fuzz_read(FORMATS(&nrrd_format), "", data, size);
    return fuzz_write(&nrrd_writer, &nrrd_format, choices[size % COUNT_OF(choices)], data, size);
}
