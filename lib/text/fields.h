/* A list of named values, to be printed as text or JSON. */
#ifndef TEXT_FIELDS_H
#define TEXT_FIELDS_H

#include "io/pool.h"
#include "io/sink.h"

enum field_kind {
    FIELD_STRING,
    FIELD_LITERAL, /* a number, true or false; nan and the infinities are null in JSON */
    FIELD_LIST,    /* finite numbers between blanks or commas */
    FIELD_ITEM,    /* one string of a list that goes on in the fields after it of this name */
    FIELD_LINE,    /* one line of a string that goes on in the other fields of this name */
    FIELD_NULL
};

struct field {
    const char *key, *text;
    enum field_kind kind;
    const char *remark; /* a unit or comment, for the readable form; may be empty */
    bool list_goes_on;  /* the next field is another item of the same list */
};

/* A failure to add goes to the pool's report. */
struct fields {
    struct pool *pool;
    struct buffer *items;
    size_t key_width; /* if not 0, the text is aligned as if no key were longer */
};

/* The strings are copied. */
void fields_add(struct fields *fields, enum field_kind kind, const char *key, const char *text,
                const char *remark);
void fields_add_string(struct fields *fields, const char *key, const char *text);
void fields_add_count(struct fields *fields, const char *key, uint64_t value);

/* In the fewest digits that give back the same float, or the same double. */
void fields_add_real(struct fields *fields, const char *key, double value, bool is_float,
                     const char *remark);

void fields_add_all(struct fields *fields, const struct fields *others);

size_t fields_count(const struct fields *fields);

/* The first with this key, in any letter case, or NULL. */
const struct field *fields_find(const struct fields *fields, const char *key);

/* Appends the field's text. For the first item of a list, that is all of them, between blanks. */
void fields_append_text(const struct field *field, struct buffer *text);

/* A line for each that is not null, or for each list. */
void fields_write_text(const struct fields *fields, struct sink *sink, int indent);

/* An object's members, without the braces. Where a key is repeated, the first counts. */
void fields_write_json(const struct fields *fields, struct sink *sink);

#endif
