/* The NPY and FPF writers, fed with a kept stream. The size picks which. */
#include "harness.h"

#include "formats/fpf/fpf.h"
#include "formats/npy/npy.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size % 2)
        return fuzz_write(&fpf_writer, &fpf_format, size % 3 ? "" : "-unit=F", data, size);
    return fuzz_write(&npy_writer, NULL, size % 3 ? "" : "-type=i8 -fill=1", data, size);
}
