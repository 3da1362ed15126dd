/* What makes samples compress well, and its undoing: taking differences, and sorting bytes. */
#ifndef CODECS_PREDICTOR_H
#define CODECS_PREDICTOR_H

#include "io/bytes.h"

/*
 * Adds to each of `count` words the one `stride` places before it, wrapping. A word has 1, 2, 4 or
 * 8 bytes, is in host order, and is aligned.
 */
void predictor_sum(void *words, size_t size, size_t count, size_t stride);

/* The same for bytes with a stride of 1, where each but the first was stored with 128 added. */
void predictor_sum_biased(uint8_t *bytes, size_t count);

/*
 * Makes `count` words of `size` bytes from `size` adjoining planes of `count` bytes. The first
 * plane gives each word's first byte, or its last if `reversed`. So where the top bytes come first,
 * !host_is_big_endian() gives host order. `to` needs no alignment, and does not overlap the planes.
 */
void predictor_join(void *to, const uint8_t *planes, size_t size, size_t count, bool reversed);

/* The inverses of predictor_sum and predictor_join. `to` does not overlap the input. */
void predictor_difference(void *to, const void *words, size_t size, size_t count, size_t stride);
void predictor_split(uint8_t *to, const void *words, size_t size, size_t count, bool reversed);

#endif
