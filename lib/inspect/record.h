/* What pfminfo has to say about an image or a set of them, as text, JSON or bare values. */
#ifndef INSPECT_RECORD_H
#define INSPECT_RECORD_H

#include "inspect/measure.h"
#include "reading/reader.h"

struct record {
    struct fields fields, kept, meta;
    const struct image *image;     /* NULL for a total, and for a part that has none */
    const struct listing *listing; /* may be NULL */
    struct measures measures;
    bool statistics_win; /* even those that would yield to a key of the header */
};

/* From the header of the reader's image, and in its pool. */
void record_describe(struct record *record, struct reader *reader, const char *file);

void record_write_text(const struct record *record, struct sink *sink);
void record_write_json(const struct record *record, struct sink *sink);

/* `keys` has commas between them, here and below. This adds the statistics among them. */
void record_want(const struct record *record, const char *keys, struct wants *wants);

/* Whether one is a statistic only because the header has no such key. */
bool record_lacks_yielded_key(const struct record *record, const char *keys);

/* The first of the keys that the record lacks, or NULL. */
const char *record_missing_key(const struct record *record, const char *keys);

/* With blanks between them and a terminator, and not yet escaped. No key may be missing. */
void record_append_values(const struct record *record, const char *keys, struct buffer *line);

#endif
