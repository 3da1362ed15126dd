/* The values in a NRRD header: lists of words, quoted texts and vectors, and our escapes. */
#ifndef FORMATS_NRRD_WORDS_H
#define FORMATS_NRRD_WORDS_H

#include "formats/nrrd/names.h"
#include "io/pool.h"
#include "io/sink.h"

/*
 * The `count` words of a value, copied into the pool. A "quoted text", which loses its quotes, and
 * a (vector) are one word each. NULL if the value is NULL or has another count, and on failure.
 */
char **nrrd_words(const char *value, size_t count, struct pool *pool);

/* How many words a value has. It may be NULL. */
size_t nrrd_count_words(const char *value);

/* A number, which may be nan or inf. */
bool nrrd_number(const char *word, double *number);

/* A vector of `count` finite numbers, as (1,0,0). The word may be NULL. */
bool nrrd_vector(const char *word, double *numbers, size_t count);

/* Undoes nrrd_put_escaped in place, and returns the count of bytes. A terminator follows them. */
size_t nrrd_unescape(char *text);

/* A copy of one of our keys' values with its escapes undone. NULL if it is NULL or empty. */
const char *nrrd_text(const char *value, struct pool *pool);

/* Any bytes, with %XX for those that are not plain ASCII. In a word, blanks are escaped too. */
void nrrd_put_escaped(struct sink *sink, const void *bytes, size_t size, bool is_word);

/* The start of the line of one of our keys, up to its value; and a whole line. */
void nrrd_start_key(struct sink *sink, enum nrrd_key key);
void nrrd_put_key(struct sink *sink, enum nrrd_key key, const char *text);

/* A blank and the text, which may be NULL, in quotes. */
void nrrd_put_quoted(struct sink *sink, const char *text);

/* These write the text `before` first. */
void nrrd_put_number(struct sink *sink, const char *before, double number);
void nrrd_put_vector(struct sink *sink, const char *before, const double *numbers, size_t count);

#endif
