/* Makes text from a file safe for a terminal, a header or JSON. Sound UTF-8 passes through. */
#ifndef TEXT_ESCAPE_H
#define TEXT_ESCAPE_H

#include "io/sink.h"

/* The length of the UTF-8 sequence here; or 0 if it is malformed, with its first byte as `code`. */
size_t utf8_decode(const uint8_t *text, uint32_t *code);

/* Other bytes become \xNN. */
void write_escaped(struct sink *sink, const char *text);

/* With its quotes. Bytes that are not UTF-8 are taken as Latin-1. */
void write_json_string(struct sink *sink, const char *text);

#endif
