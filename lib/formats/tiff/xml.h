/* As much of XML as the metadata of GDAL and OME needs. Flawed text only makes things be missed. */
#ifndef FORMATS_TIFF_XML_H
#define FORMATS_TIFF_XML_H

#include "text/text.h"

/* A stretch of text. It starts at NULL if there is none. */
struct xml_span {
    const char *start, *end;
};

struct xml_element {
    struct xml_span attributes, content;
};

/* The text may be NULL. */
struct xml_span xml_all(const char *text);

/* Takes the next element of this name, with any prefix, off the span. It nests in no other such. */
bool xml_next(struct xml_span *span, const char *name, struct xml_element *element);

struct xml_span xml_attribute(const struct xml_element *element, const char *name);

bool xml_is(struct xml_span span, const char *text);

/* `otherwise` unless it is a finite number. */
double xml_number(struct xml_span span, double otherwise);

/* With its references replaced. NULL if it is empty or none, and on failure. */
char *xml_unescape(struct xml_span span, struct pool *pool);

/* Writes a character in up to four bytes, and returns their end. */
char *text_put_utf8(char *to, unsigned long code);

/* Appends a number in the fewest digits that give it back. */
void text_append_number(struct buffer *to, double number);

/* Appends any text as sound XML in ASCII. With `twice`, that is escaped again, as GDAL's values
 * are. */
void xml_append_escaped(struct buffer *to, const char *text, bool twice);

/* Appends a blank and name="value", unless the value is NULL. */
void xml_append_attribute(struct buffer *to, const char *name, const char *value);
void xml_append_number(struct buffer *to, const char *name, double value);

#endif
