/* The lines of a RAW header. */
#ifndef FORMATS_RAW_KEYS_H
#define FORMATS_RAW_KEYS_H

#include "raster/sample.h"

enum { MAGIC, WIDTH, HEIGHT, NUM_CHAN, BYTE_ORDER_KEY, SCAN_ORDER, PIXEL_TYPE, KEYS };
enum { CHANNELS_MAX = 4, WORDS_MAX = 5 };

/* The types that a header can name, in the order of raw_types. */
#define RAW_TYPE_NAMES "byte|short|int|float|double"
static const enum sample_type raw_types[] = {U8, U16, U32, F32, F64};

/* A key with no words has a number for its value. */
static const struct {
    const char *name, *expected, *words[WORDS_MAX];
} keys[KEYS] = {
    {"Magic", "RAW", {"RAW"}},
    {"Width", NULL, {NULL}},
    {"Height", NULL, {NULL}},
    {"NumChan", NULL, {NULL}},
    {"ByteOrder", "Intel or Motorola", {"Intel", "Motorola"}},
    {"ScanOrder", "TopDown or BottomUp", {"TopDown", "BottomUp"}},
    {"PixelType", "byte, short, int, float or double", {"byte", "short", "int", "float", "double"}},
};

#endif
