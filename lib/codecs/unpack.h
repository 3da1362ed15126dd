/* Unsigned samples of 1 to 15 bits that are packed without regard to bytes. */
#ifndef CODECS_UNPACK_H
#define CODECS_UNPACK_H

#include "io/bytes.h"

enum packing {
    PACKING_NONE,
    PACKING_MIPI, /* 10, 12 or 14 bits: a byte for each of a group's samples, then their low bits */
    PACKING_LSB,  /* 9 to 15 bits of one long little-endian number */
    PACKING_MSB,  /* 1 to 15 bits of one long big-endian number, as in TIFF and PNG */
    PACKING_GIGE  /* 10 or 12 bits: two samples, with a byte for their low bits between them */
};

/* In every packing, this many samples end on a byte. */
enum { PACKING_PERIOD = 8 };

/* How many bytes hold the first `count` samples. */
uint64_t packed_size(enum packing packing, unsigned bits, uint64_t count);

/*
 * Gives `count` samples from number `first` on, as uint8_t up to 8 bits and else as uint16_t. It
 * reads nothing past packed_size(first + count). `to` and `from` must not overlap.
 */
void unpack(void *to, const uint8_t *from, enum packing packing, unsigned bits, size_t first,
            size_t count);

#endif
