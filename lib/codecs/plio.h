/* IRAF's run-length code for masks, as FITS tile compression uses it. */
#ifndef CODECS_PLIO_H
#define CODECS_PLIO_H

#include "io/bytes.h"

struct plio {
    const uint8_t *words; /* big-endian */
    size_t next, end;
    int64_t level;
    size_t zeros, run; /* still to give for the last instruction; the run is of `level` */
};

/* These fail if the list is bad. */
bool plio_start(struct plio *list, const uint8_t *from, size_t size);

/* Gives the next values, none below 0. After the list's end they are 0. */
bool plio_take(struct plio *list, int32_t *to, size_t count);

#endif
