/* The checksums of gzip, zlib and PNG. Each continues from an earlier result. */
#ifndef CODECS_CHECKSUM_H
#define CODECS_CHECKSUM_H

#include "io/bytes.h"

enum { CRC32_START = 0, ADLER32_START = 1 };

uint32_t crc32_add(uint32_t crc, const uint8_t *bytes, size_t size);
uint32_t adler32_add(uint32_t adler, const uint8_t *bytes, size_t size);

#endif
