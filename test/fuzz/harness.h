/* What the libFuzzer targets share. */
#ifndef TEST_FUZZ_HARNESS_H
#define TEST_FUZZ_HARNESS_H

#include "formats/reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/*
 * Reads the bytes as a file and as a pipe, as the tools do, and aborts if the two disagree. The
 * size picks among the options that are not given, so that any test's input can be a seed.
 */
int fuzz_read(const struct formats *formats, struct read_options options, const uint8_t *data,
              size_t size);

/* As fuzz_read, for a FITS image whose one tile is `data`. Its last two bytes pick the shape and
 * type. */
int fuzz_tile(const char *method, const uint8_t *data, size_t size);

#endif
