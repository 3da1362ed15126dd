/*
 * Tells a format by its first bytes. It consumes none, and waits for no more once one differs from
 * a signature.
 */
#ifndef READING_RECOGNISE_H
#define READING_RECOGNISE_H

#include "io/source.h"
#include "reading/format.h"

enum match { MATCH_NO, MATCH_CUT_SHORT, MATCH_YES };

enum match signature_match(struct source *source, const char *signature);

struct recognition {
    enum match match;
    const struct label *label;   /* for MATCH_YES */
    const struct format *format; /* if the reader reads it */
};

/* What starts `ahead` bytes past the position of the reader's source. */
struct recognition recognise(const struct reader *reader, size_t ahead);

enum { INSIDE_MAX = 256 };

/* Looks in the next INSIDE_MAX buffered bytes for the mark of a format that we do not read. */
const struct label *recognise_inside(const struct source *source);

#endif
