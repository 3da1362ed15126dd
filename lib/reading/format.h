/* What a format is. Each is a folder in lib/formats, and list.h there says how to add one. */
#ifndef READING_FORMAT_H
#define READING_FORMAT_H

#include "config.h"
#include "image/description.h"
#include "mapping/range.h"
#include "text/option.h"

#define TOOL(name) PROGRAM_PREFIX name

enum { FORMATS_MAX = 24, FORMAT_GROUPS_MAX = 4 };

/* The part of a format that every tool links, so that it can name what it refuses. */
struct label {
    const char *name; /* for headings */
    /*
     * How a file starts: | separates alternatives, [] encloses a choice of bytes, _ is white space
     * or the start of a comment, and ~ is a zero byte. NULL if there is no such thing.
     */
    const char *signature;
    const char *what, *remedy; /* "this is WHAT; REMEDY" */
    /*
     * After an image, a tool that does not read this format fails on it. The others count as
     * trailing bytes there, since programs append such files to their own as previews.
     */
    bool never_trails;
    /* What is taken for this format, but cannot be read. May be NULL, and ends with no signature.
     */
    const struct label *lookalikes;
};

struct reader;

/* Reads a header. True if that gave an entry; if not, the reader's report tells of any error. */
typedef bool format_read_fn(struct reader *reader);

/* The reading half of a format's descriptor. The other is struct writer, in writing/output.h. */
struct format {
    const struct label *label;
    format_read_fn *read;
    const struct option_group *options[FORMAT_GROUPS_MAX];

    /* The rest are optional. */

    /*
     * Fills in the description of the entry that `read` has just given, in the reader's image pool,
     * if the tool needs one. A flaw in the header is no error here: what it spoils is left out.
     */
    void (*describe)(struct reader *reader, struct description *description);
    /* For pfminfo: lists a header that has come down the pipe, if it is one of this format's. */
    void (*list_stored)(const struct stored_header *header, struct fields *fields);
    bool is_kept_stream; /* it carries all that -keep keeps, so that the next tool keeps that too */
    /* Asked before any signature: whether the options say that the input is in this format. */
    bool (*insists)(const struct reader *reader);
    /*
     * For want of a signature, asked last: whether the input looks like this format. It only peeks.
     * A tool that reads nothing else does not ask.
     */
    bool (*guess)(struct reader *reader);
    const char *hint;      /* how its options would get unknown input read */
    enum range_rule range; /* how it is best shown; by default, as suits the samples */
};

/* A tool's formats, which end with NULL. It names them, so that it links no others. */
#define FORMATS(...) ((const struct format *const[]){__VA_ARGS__, NULL})

/* Whether there is one for each of all the labels. */
static inline bool formats_are_all(const struct format *const *formats,
                                   const struct label *const *labels)
{
    while (*formats && *labels)
        formats++, labels++;
    return !*labels;
}

#endif
