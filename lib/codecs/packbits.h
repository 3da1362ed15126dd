/* Unpacks PackBits, a little at a time. */
#ifndef CODECS_PACKBITS_H
#define CODECS_PACKBITS_H

#include "io/source.h"

/* To start, set the source and zero the rest. */
struct packbits {
    struct source *source;
    size_t left; /* of this run */
    bool repeats;
    uint8_t byte;
};

/* A source_pull for a struct packbits. */
size_t packbits_pull(void *packbits, uint8_t *to, size_t size);

#endif
