/* How one image of a TIFF file is stored. A block is a strip or a tile. */
#ifndef FORMATS_TIFF_PAGE_H
#define FORMATS_TIFF_PAGE_H

#include "codecs/block.h"
#include "formats/tiff/directory.h"
#include "raster/raster.h"
#include "text/fields.h"

enum { PREDICT_NOTHING = 1, PREDICT_INTEGERS, PREDICT_FLOATS };
enum { MIN_IS_WHITE, MIN_IS_BLACK, RGB, PALETTE, CMYK = 5, YCBCR, LAB = 8 };

struct tiff_compression {
    unsigned number;
    const char *name;
    enum codec codec;
    bool refused;
};

struct tiff_page {
    struct tiff_file *file;
    struct image image;
    uint64_t bits, predictor, photometric;
    struct tiff_compression compression;
    bool reversed_bits, tiled, subsampled;
    uint32_t planes, samples; /* one of them is 1, and the other the channels */
    uint64_t block_width, block_rows, row_size;
    uint64_t across, per_plane; /* blocks */
    struct tiff_values offsets, sizes;
    uint64_t shift; /* added to the offsets, for an image of an ImageJ stack */
    bool sparse;    /* some block is not stored */
    bool adjoining; /* each plane is one run of uncompressed rows */
};

struct tiff_block {
    uint64_t at, size; /* as stored; the size is 0 if it is sparse */
    uint64_t rows;     /* with a tile's padding */
};

/* From the file's current directory. Unless its coding is refused, all its blocks are checked. */
bool tiff_read_page(struct tiff_page *page, struct tiff_file *file);

/* Fails if we cannot decode the page, though we can describe it. */
bool tiff_check_coding(const struct tiff_page *page, struct report *report);

struct tiff_block tiff_block(const struct tiff_page *page, uint64_t number);

/* Channel `number`, from 1, which the page has; or all of them, for 0. Sparse blocks give 0. */
struct raster *tiff_samples(const struct tiff_page *page, uint32_t number, struct pool *pool);

/* As tiff_samples, but with no data as NaN, and with notes. It checks the number and the coding. */
struct raster *tiff_values(const struct tiff_page *page, uint32_t number, struct pool *pool);

/* GDAL's no-data text, without white space. NULL if there is none, and on failure. */
const char *tiff_nodata(struct tiff_file *file, struct pool *pool);

void tiff_describe(const struct tiff_page *page, struct fields *meta);

/* NULL for one that we do not know. */
const char *tiff_photometric_name(uint64_t photometric);

static inline const char *tiff_block_name(const struct tiff_page *page)
{
    return page->tiled ? "tile" : "strip";
}

#define GDAL_REMEDY(options) "convert it with gdal_translate " options "in.tif out.tif"
#define TIFFCP "tiffcp -c none in.tif out.tif"
#define EITHER_REMEDY GDAL_REMEDY("") ", or for all pages " TIFFCP

#endif
