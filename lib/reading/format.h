/*
 * What the library must know of a format to recognise and read it. Each format is a folder in
 * lib/formats, and list.h there says how to add one.
 */
#ifndef READING_FORMAT_H
#define READING_FORMAT_H

#include "config.h"
#include "image/description.h"
#include "mapping/range.h"
#include "text/option.h"

/* A tool's name as it is installed, for messages. */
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
    const char *what, *remedy; /* a tool that cannot read it says "this is WHAT; REMEDY" */
    /*
     * Programs append some kinds of file to their own, as previews. So one that follows an image,
     * and that the tool does not read, counts as trailing bytes. If this is set, it is an error
     * instead.
     */
    bool never_trails;
    /* Files that start much as this format does, but that we refuse. NULL, or ended by {0}. */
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
    const char *hint;      /* for input of no known format: which options might read it */
    enum range_rule range; /* how it is best shown; by default, as suits the samples */
};

/* A tool's formats, which end with NULL. It names them, so that it links no others. */
#define FORMATS(...) ((const struct format *const[]){__VA_ARGS__, NULL})

/* Whether a tool reads every format: it has as many formats as there are labels. */
static inline bool formats_are_all(const struct format *const *formats,
                                   const struct label *const *labels)
{
    while (*formats && *labels)
        formats++, labels++;
    return !*labels;
}

#endif
