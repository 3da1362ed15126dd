/* Reading a text header, by words or by lines. */
#ifndef READING_HEADER_H
#define READING_HEADER_H

#include "reading/reader.h"

#define HEADER_MAX MIB
enum { TOKEN_MAX = 256 };

struct header {
    struct reader *reader;
    uint64_t start;
    uint64_t line_feeds;     /* so far */
    bool has_bare_line_feed; /* one with no CR before it */
    int previous;
    struct buffer *line;
};

struct header header_start(struct reader *reader);

/* The next word, past white space and comments. `what` names it in messages. */
bool header_token(struct header *header, const char *what, char token[TOKEN_MAX]);

bool header_parse_count(struct header *header, const char *what, const char *text, uint64_t *value);
bool header_count(struct header *header, const char *what, uint64_t *value);

/* Takes the white space between the last word and the raster. */
bool header_end(struct header *header);

#define TEXT_MODE_DAMAGE                                                                          \
    "damaged by text mode: each LF has become CR LF, in the samples too; copy or write the file " \
    "again, in binary mode"

/* As reader_claim, and fails if text mode has damaged the raster. In text_mode.c. */
bool header_claim(const struct header *header, uint64_t size);

/* The next line that is not blank or a comment, trimmed. It lasts until the next call. */
char *header_line(struct header *header);

/* Cuts the white space off both ends. */
char *trim(char *text);

#endif
