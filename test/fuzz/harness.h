/* What the libFuzzer targets share. */
#ifndef TEST_FUZZ_HARNESS_H
#define TEST_FUZZ_HARNESS_H

#include "formats/list.h"
#include "reading/reader.h"
#include "writing/output.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/*
 * Reads the bytes as a file and as a pipe, as the tools do, and aborts if the two disagree.
 * `options` is as on a command line, with full names: "-hdu=1 -gray". The size picks among the
 * options that all formats share, so that any test's input can be a seed.
 */
int fuzz_read(const struct format *const *formats, const char *options, const uint8_t *data,
              size_t size);

/*
 * Gives the bytes, as a kept stream, to a writer with these options. If it takes them, and `format`
 * is not NULL, this aborts unless what it wrote can be read in that format.
 */
int fuzz_write(const struct writer *writer, const struct format *format, const char *options,
               const uint8_t *data, size_t size);

#endif
