/* IRAF's run-length code for masks, as FITS tile compression uses it. */
#ifndef CODECS_PLIO_H
#define CODECS_PLIO_H

#include "io/bytes.h"

/* Gives `count` values, none below 0, from a list of big-endian words. Fails if the list is bad. */
bool plio_decode(int32_t *to, size_t count, const uint8_t *from, size_t size);

#endif
