/* The numbers that TIFF gives to its tags, its types, and some of their values. */
#ifndef FORMATS_TIFF_NUMBERS_H
#define FORMATS_TIFF_NUMBERS_H

#include "io/bytes.h"

/* clang-format off */
enum tiff_tag {
    TAG_SUBFILE = 254, TAG_WIDTH = 256, TAG_HEIGHT, TAG_BITS, TAG_COMPRESSION,
    TAG_PHOTOMETRIC = 262, TAG_FILL_ORDER = 266,
    TAG_DOCUMENT = 269, TAG_DESCRIPTION, TAG_MAKE, TAG_MODEL, TAG_STRIP_OFFSETS, TAG_ORIENTATION,
    TAG_SAMPLES = 277, TAG_STRIP_ROWS, TAG_STRIP_SIZES,
    TAG_X_RESOLUTION = 282, TAG_Y_RESOLUTION, TAG_PLANAR, TAG_RESOLUTION_UNIT = 296,
    TAG_SOFTWARE = 305, TAG_DATE, TAG_ARTIST = 315, TAG_PREDICTOR = 317, TAG_COLOUR_MAP = 320,
    TAG_TILE_WIDTH = 322, TAG_TILE_ROWS, TAG_TILE_OFFSETS, TAG_TILE_SIZES,
    TAG_SUBDIRECTORIES = 330, TAG_EXTRA_SAMPLES = 338, TAG_SAMPLE_FORMAT,
    TAG_JPEG_OFFSET = 513, TAG_JPEG_SIZE, TAG_SUBSAMPLING = 530,
    TAG_DEPTH = 32997, TAG_COPYRIGHT = 33432, TAG_PIXEL_SCALE = 33550, TAG_METAMORPH = 33629,
    TAG_TIEPOINTS = 33922, TAG_TRANSFORMATION = 34264, TAG_ZEISS = 34412, TAG_EXIF = 34665,
    TAG_GEO_KEYS = 34735, TAG_GEO_DOUBLES, TAG_GEO_TEXT, TAG_GPS = 34853,
    TAG_MAKER_NOTE = 37500, TAG_EXIF_WIDTH = 40962, TAG_EXIF_HEIGHT, TAG_INTEROPERABILITY = 40965,
    TAG_GDAL_METADATA = 42112, TAG_GDAL_NODATA,
    TAG_DNG_VERSION = 50706, TAG_RPC = 50844, TAG_MICRO_MANAGER = 51123
};
enum tiff_type {
    TYPE_BYTE = 1, TYPE_ASCII, TYPE_SHORT, TYPE_LONG, TYPE_RATIONAL, TYPE_SIGNED_RATIONAL = 10,
    TYPE_DOUBLE = 12, TYPE_DIRECTORY, TYPE_LONG8 = 16, TYPE_DIRECTORY8 = 18
};
/* clang-format on */

enum { TIFF_CLASSIC = 42, TIFF_BIG = 43 };
enum { REDUCED = 1, MASK = 4 }; /* bits of NewSubfileType */
enum { COMPRESSION_NONE = 1, COMPRESSION_DEFLATE = 8 };
enum { PREDICT_NOTHING = 1, PREDICT_INTEGERS, PREDICT_FLOATS };
enum { MIN_IS_WHITE, MIN_IS_BLACK, RGB, PALETTE, CMYK = 5, YCBCR, LAB = 8 };
enum { UNSIGNED = 1, SIGNED, FLOAT, UNDEFINED, COMPLEX_SIGNED, COMPLEX_FLOAT };
enum { PREMULTIPLIED_ALPHA = 1, PLAIN_ALPHA };

/* NULL for one that we do not know. */
static inline const char *tiff_photometric_name(uint64_t photometric)
{
    static const char *const names[] = {[MIN_IS_WHITE] = "min-is-white",
                                        [MIN_IS_BLACK] = "min-is-black",
                                        [RGB] = "RGB",
                                        [PALETTE] = "palette",
                                        [CMYK] = "CMYK",
                                        [YCBCR] = "YCbCr",
                                        [LAB] = "Lab"};
    return photometric < COUNT_OF(names) ? names[photometric] : NULL;
}

/* 0 for a type that is unknown. */
static inline size_t tiff_type_size(unsigned type)
{
    static const uint8_t sizes[] = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};
    return type < COUNT_OF(sizes) ? sizes[type] : 0;
}

/* Of a directory's count of entries, and of one entry, where an offset has `word` bytes. */
static inline size_t tiff_count_size(size_t word)
{
    return word == 8 ? 8 : 2;
}

static inline size_t tiff_entry_size(size_t word)
{
    return 4 + 2 * word;
}

#endif
