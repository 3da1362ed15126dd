#include "formats/tiff/page.h"

#include <inttypes.h>
#include <stdlib.h>

enum { OLD_JPEG = 6 };

static const struct tiff_compression compressions[] = {
    {COMPRESSION_NONE, "none", CODEC_NONE, false},
    {5, "LZW", CODEC_LZW, false},
    {COMPRESSION_DEFLATE, "Deflate", CODEC_ZLIB, false},
    {32946, "Deflate", CODEC_ZLIB, false},
    {32773, "PackBits", CODEC_PACKBITS, false},
    {2, "CCITT RLE", .refused = true},
    {3, "CCITT group 3", .refused = true},
    {4, "CCITT group 4", .refused = true},
    {OLD_JPEG, "old JPEG", .refused = true},
    {7, "JPEG", .refused = true},
    {34887, "LERC", .refused = true},
    {34925, "LZMA", .refused = true},
    {50000, "ZSTD", .refused = true},
    {50001, "WebP", .refused = true},
};

/* Real files have one value for each sample, one for all, or too many. */
static uint64_t shared_by_samples(struct tiff_file *file, enum tiff_tag tag, uint64_t samples,
                                  const char *what)
{
    const struct tiff_values values = tiff_integers(file, tag);
    const uint64_t first = values.count ? tiff_value(file, &values, 0) : 1;
    for (uint64_t i = 1; i < values.count && i < samples; i++)
        if (tiff_value(file, &values, i) != first)
            report_error(file->report, "samples of differing %s are not supported", what);
    return first;
}

static bool read_type(struct tiff_page *page, uint64_t samples)
{
    static const enum sample_type types[][4] = {[UNSIGNED] = {U8, U16, U32, U64},
                                                [SIGNED] = {I8, I16, I32, I64},
                                                [FLOAT] = {U8, F16, F32, F64}};
    struct report *report = page->file->report;
    const uint64_t bits = page->bits = shared_by_samples(page->file, TAG_BITS, samples, "width");
    const uint64_t stated = shared_by_samples(page->file, TAG_SAMPLE_FORMAT, samples, "format");
    const uint64_t format = stated == UNDEFINED ? UNSIGNED : stated;
    if (format == COMPLEX_SIGNED || format == COMPLEX_FLOAT)
        return FAIL(report, "complex samples are not supported; " GDAL_REMEDY(
                                "-ot Float32 DERIVED_SUBDATASET:AMPLITUDE:"));
    if (format < UNSIGNED || format > FLOAT)
        return FAIL(report, "SampleFormat %" PRIu64 " is unknown", format);
    const bool packed = format == UNSIGNED && bits >= 1 && bits < 16;
    if (!packed && bits != 16 && bits != 32 && bits != 64 && !(bits == 8 && format == SIGNED))
        return FAIL(report,
                    "%s of %" PRIu64 " bits are not supported; " GDAL_REMEDY("-ot Float32 "),
                    format == FLOAT    ? "floats"
                    : format == SIGNED ? "signed samples"
                                       : "samples",
                    bits);
    page->image.type = types[format][(bits > 8) + (bits > 16) + (bits > 32)];
    return !report->failed;
}

static uint64_t required(struct tiff_file *file, enum tiff_tag tag, const char *name)
{
    const uint64_t value = tiff_integer(file, tag, 0);
    if (!value)
        report_error(file->report, "%s is missing or 0", name);
    return value;
}

static bool is_second_of_two(struct tiff_file *file, enum tiff_tag tag, const char *name)
{
    const uint64_t value = tiff_integer(file, tag, 1);
    if (value > 2)
        report_error(file->report, "%s %" PRIu64 " is unknown", name, value);
    return value == 2;
}

static void read_coding(struct tiff_page *page)
{
    struct tiff_file *file = page->file;
    const unsigned number = (unsigned)at_most(tiff_integer(file, TAG_COMPRESSION, 1), UINT32_MAX);
    page->compression = (struct tiff_compression){number, .refused = true};
    for (size_t i = 0; i < COUNT_OF(compressions); i++)
        if (compressions[i].number == number)
            page->compression = compressions[i];
    const enum codec codec = page->compression.codec;
    const bool predicts = codec == CODEC_LZW || codec == CODEC_ZLIB;
    page->predictor =
        predicts ? tiff_integer(file, TAG_PREDICTOR, PREDICT_NOTHING) : PREDICT_NOTHING;
    page->depth = tiff_integer(file, TAG_DEPTH, 1);
    page->reversed_bits = is_second_of_two(file, TAG_FILL_ORDER, "FillOrder");
    page->photometric =
        tiff_integer(file, TAG_PHOTOMETRIC, page->image.channels < 3 ? MIN_IS_BLACK : RGB);
    if (page->photometric == YCBCR) {
        const struct tiff_values steps = tiff_integers(file, TAG_SUBSAMPLING);
        page->subsampled =
            steps.count < 2 || tiff_value(file, &steps, 0) != 1 || tiff_value(file, &steps, 1) != 1;
    }
}

/* GDAL reads old JPEG only in colour, and tiffcp only in grey. */
static const char *remedy_for(const struct tiff_page *page)
{
    if (page->compression.number != OLD_JPEG)
        return EITHER_REMEDY;
    return page->image.channels == 1 ? "convert it with " TIFFCP : GDAL_REMEDY("");
}

bool tiff_check_coding(const struct tiff_page *page, struct report *report)
{
    const struct tiff_compression *compression = &page->compression;
    if (!compression->name)
        return FAIL(report, "compression %u is not supported; " GDAL_REMEDY(""),
                    compression->number);
    if (compression->refused)
        return FAIL(report, "%s compression is not supported; %s", compression->name,
                    remedy_for(page));
    if (page->depth > 1)
        return FAIL(report,
                    "a volume in one directory (ImageDepth %" PRIu64 ") is not supported; save it "
                    "with a page for each plane",
                    page->depth);
    if (page->subsampled)
        return FAIL(report, "subsampled YCbCr is not supported; " GDAL_REMEDY(""));
    if (page->predictor < PREDICT_NOTHING || page->predictor > PREDICT_FLOATS)
        return FAIL(report, "predictor %" PRIu64 " is not supported", page->predictor);
    if (page->predictor != PREDICT_NOTHING && page->bits % 8)
        return FAIL(report, "a predictor on packed samples of %" PRIu64 " bits is not supported",
                    page->bits);
    return true;
}

static bool read_grid(struct tiff_page *page)
{
    struct tiff_file *file = page->file;
    const struct image *image = &page->image;
    const bool planar =
        image->channels > 1 && is_second_of_two(file, TAG_PLANAR, "PlanarConfiguration");
    page->planes = planar ? image->channels : 1;
    page->samples = planar ? 1 : image->channels;
    page->tiled = tiff_find(file, TAG_TILE_WIDTH).count != 0;
    page->block_width = page->tiled ? required(file, TAG_TILE_WIDTH, "TileWidth") : image->width;
    page->block_rows = page->tiled ? required(file, TAG_TILE_ROWS, "TileLength")
                                   : tiff_integer(file, TAG_STRIP_ROWS, image->height);
    if (!page->block_width || !page->block_rows)
        return FAIL(file->report, "RowsPerStrip is 0");
    page->row_size = divide_up(size_mul(page->block_width, page->samples * page->bits), 8);
    page->across = divide_up(image->width, page->block_width);
    page->per_plane = page->across * divide_up(image->height, page->block_rows);
    return page->row_size <= 1024 * MIB ||
           FAIL(file->report, "TileWidth %" PRIu64 " makes rows over the limit of 1 GiB",
                page->block_width);
}

/* Old files list their tiles under the tags for strips. */
static struct tiff_values read_table(const struct tiff_page *page, enum tiff_tag of_tiles,
                                     enum tiff_tag of_strips, const char *what)
{
    struct tiff_file *file = page->file;
    const bool modern = page->tiled && tiff_find(file, of_tiles).count;
    const struct tiff_values table = tiff_integers(file, modern ? of_tiles : of_strips);
    const uint64_t needed = size_mul(page->per_plane, page->planes);
    const bool is_optional = of_strips == TAG_STRIP_SIZES && page->compression.codec == CODEC_NONE;
    if (table.count < needed && !is_optional)
        report_error(file->report, "the image needs %" PRIu64 " %s %s%s, but has %" PRIu64, needed,
                     tiff_block_name(page), what, plural(needed), table.count);
    return table;
}

/* The byte count of a block, or 0 if the table ends before it. */
static uint64_t stated_size(const struct tiff_page *page, uint64_t number)
{
    return number < page->sizes.count ? tiff_value(page->file, &page->sizes, number) : 0;
}

/* The byte counts of uncompressed blocks are often missing or wrong, and are not needed. */
struct tiff_block tiff_block(const struct tiff_page *page, uint64_t number)
{
    struct tiff_block block = {tiff_value(page->file, &page->offsets, number) + page->shift,
                               stated_size(page, number), page->block_rows};
    if (!page->tiled) {
        const uint64_t left = page->image.height - number % page->per_plane * page->block_rows;
        block.rows = left < block.rows ? left : block.rows;
    }
    if (page->compression.codec == CODEC_NONE && block.at)
        block.size = size_mul(block.rows, page->row_size);
    return block;
}

static bool check_block(const struct tiff_page *page, const struct tiff_block *block,
                        uint64_t number)
{
    struct tiff_file *file = page->file;
    const uint64_t needed = size_mul(block->rows, page->row_size);
    if (!tiff_holds(file, block->at, block->size, page->tiled ? "a tile" : "a strip"))
        return false;
    if (!block->size)
        return FAIL(file->report, "%s %" PRIu64 " has 0 bytes, but its pixels take %" PRIu64,
                    tiff_block_name(page), number + 1, needed);
    const uint64_t end = block->at + block->size;
    const bool in_directory =
        block->at < tiff_directory_end(file) - file->word && end > file->directory;
    if (block->at < 2 * file->word || in_directory)
        return FAIL(file->report, "%s %" PRIu64 " overlaps the %s", tiff_block_name(page),
                    number + 1, in_directory ? "directory" : "header");
    if (page->compression.codec != CODEC_NONE) {
        /* Blocks may share bytes, but that must not make far more work than their pixels do. */
        const uint64_t usual = size_add(size_mul(needed, 2), KIB);
        return block->size <= usual || tiff_claim(file, block->size - usual);
    }
    file->pixels_end = end > file->pixels_end ? end : file->pixels_end;
    const uint64_t stated = stated_size(page, number);
    if (stated && stated < needed)
        report_note(file->report,
                    "%s %" PRIu64 " is said to have %" PRIu64 " byte%s; read the %" PRIu64
                    " that its pixels take",
                    tiff_block_name(page), number + 1, stated, plural(stated), needed);
    return true;
}

static int by_offset(const void *a, const void *b)
{
    const struct tiff_block *x = a, *y = b;
    return (x->at > y->at) - (x->at < y->at);
}

/* Blocks that start at the same offset are meant to be the same. */
static bool check_apart(const struct tiff_page *page, struct tiff_block *blocks, size_t count)
{
    qsort(blocks, count, sizeof *blocks, by_offset);
    for (size_t i = 1; i < count; i++)
        if (blocks[i].at != blocks[i - 1].at &&
            blocks[i].at < blocks[i - 1].at + blocks[i - 1].size)
            return FAIL(page->file->report, "two %ss overlap at offset %" PRIu64,
                        tiff_block_name(page), blocks[i].at);
    return true;
}

/* Blocks are compared in batches, to bound the memory. */
static bool check_blocks(struct tiff_page *page, struct pool *pool)
{
    const uint64_t count = page->per_plane * page->planes;
    const size_t most = at_most(count, 128 * KIB);
    struct tiff_block *batch = pool_bytes(pool, most * sizeof *batch);
    if (!batch || !tiff_claim(page->file, count - 1))
        return false;
    page->adjoining = !page->tiled && page->compression.codec == CODEC_NONE;
    size_t held = 0;
    for (uint64_t number = 0, end = 0; number < count; number++) {
        const struct tiff_block block = tiff_block(page, number);
        if (!block.at && !block.size) {
            page->sparse = true;
            page->adjoining = false;
            continue;
        }
        if (!check_block(page, &block, number))
            return false;
        page->adjoining &= block.at == end || number % page->per_plane == 0;
        end = block.at + block.size;
        batch[held++] = block;
        if (held == most && !check_apart(page, batch, held))
            return false;
        held %= most;
    }
    return check_apart(page, batch, held) && !page->file->report->failed;
}

bool tiff_read_page(struct tiff_page *page, struct tiff_file *file)
{
    *page = (struct tiff_page){.file = file, .directory = file->directory};
    page->image.byte_order = file->big_endian ? BYTES_BIG : BYTES_LITTLE;
    page->image.row_order = ROWS_TOP_DOWN;
    const uint64_t width = required(file, TAG_WIDTH, "ImageWidth");
    const uint64_t height = required(file, TAG_HEIGHT, "ImageLength");
    const uint64_t samples = tiff_integer(file, TAG_SAMPLES, 1);
    if (!read_type(page, samples) ||
        !image_set_size(&page->image, width, height, samples, file->report))
        return false;
    read_coding(page);
    struct report refusal = {0};
    if (!read_grid(page) || !tiff_check_coding(page, &refusal))
        return !file->report->failed;
    page->offsets = read_table(page, TAG_TILE_OFFSETS, TAG_STRIP_OFFSETS, "offset");
    page->sizes = read_table(page, TAG_TILE_SIZES, TAG_STRIP_SIZES, "byte count");
    struct pool scratch = {.report = file->report};
    const bool sound = !file->report->failed && check_blocks(page, &scratch);
    pool_clear(&scratch);
    return sound;
}
