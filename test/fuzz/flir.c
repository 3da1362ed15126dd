/* FLIR's frames, bare and in a JPEG. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const choices[] = {"", "-counts", "-unit=F -emissivity=0.5 -air=5C"};
    return fuzz_read(FORMATS(&flir_format), choices[size % COUNT_OF(choices)], data, size);
}
