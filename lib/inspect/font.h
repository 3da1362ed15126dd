/* A small font of strokes, drawn smoothly at any size. */
#ifndef INSPECT_FONT_H
#define INSPECT_FONT_H

#include "io/bytes.h"

/* Text is UTF-8. `size` is the height of a digit in pixels. */
uint32_t font_width(const char *text, uint32_t size);

/*
 * Draws one row of the text, counted from a digit's top row, over `ink`, which has font_width
 * values from 0 for bare paper to 1.
 */
void font_draw_row(float *ink, const char *text, uint32_t size, int64_t row);

#endif
