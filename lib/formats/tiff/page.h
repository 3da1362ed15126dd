/* How one image of a TIFF file is stored. A block is a strip or a tile. */
#ifndef FORMATS_TIFF_PAGE_H
#define FORMATS_TIFF_PAGE_H

#include "codecs/block.h"
#include "formats/tiff/directory.h"
#include "raster/raster.h"

struct tiff_compression {
    unsigned number;
    const char *name;
    enum codec codec;
    bool refused;
};

struct tiff_page {
    struct tiff_file *file;
    uint64_t directory;
    struct image image;
    uint64_t bits, predictor, photometric, depth;
    struct tiff_compression compression;
    bool reversed_bits, tiled, subsampled;
    uint32_t planes, samples; /* one of them is 1, and the other the channels */
    uint64_t block_width, block_rows, row_size;
    uint64_t across, per_plane; /* blocks */
    struct tiff_values offsets, sizes;
    uint64_t shift; /* added to the offsets, for an image of a stack that has one directory */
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

/* The bytes of its pixels, where they adjoin. */
static inline uint64_t tiff_page_size(const struct tiff_page *page)
{
    return size_mul(page->row_size, page->image.height * page->planes);
}

static inline const char *tiff_block_name(const struct tiff_page *page)
{
    return page->tiled ? "tile" : "strip";
}

#define GDAL_REMEDY(options) "convert it with gdal_translate " options "in.tif out.tif"
#define TIFFCP "tiffcp -c none in.tif out.tif"
#define EITHER_REMEDY GDAL_REMEDY("") ", or for all pages " TIFFCP

#endif
