/* The CSV writer, given a kept stream. */
#include "harness.h"

#include "formats/csv/csv.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_write(&csv_writer, NULL, size % 2 ? "" : "-precision=17 -separator=; -decimal=,",
                      data, size);
}
