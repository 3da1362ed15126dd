/* Unpacks PackBits, a little at a time. */
#ifndef CODECS_PACKBITS_H
#define CODECS_PACKBITS_H

#include "io/source.h"

/* To start, set the first two members and zero the rest. */
struct packbits {
    struct source *source;
    bool openexr; /* its RLE, in which the codes for copying and repeating have changed places */
    size_t left;  /* of this run */
    bool repeats;
    uint8_t byte;
};

/* A source_pull for a struct packbits. It gives fewer than `size` bytes only at the end. */
size_t packbits_pull(void *packbits, uint8_t *to, size_t size);

#endif
