#include "formats/png/chunks.h"

#include "codecs/checksum.h"

#include <inttypes.h>

enum { USES_PALETTE = 1, HAS_COLOUR = 2, HAS_ALPHA = 4, HEADER_SIZE = 13 };

static bool is_named(const struct png *png, const char *name)
{
    return !strcmp(png->name, name);
}

static bool check_crc(struct png *png)
{
    uint8_t crc[4];
    return source_read(png->source, crc, sizeof crc) &&
           (load_uint(crc, 4, true) == png->crc ||
            FAIL(png->source->report, "corrupt PNG: the CRC of chunk %s does not match",
                 png->name));
}

static bool start_chunk(struct png *png)
{
    struct source *source = png->source;
    uint8_t head[8];
    if (!source_claim(source, sizeof head, "the start of a PNG chunk") ||
        !source_read(source, head, sizeof head))
        return false;
    memcpy(png->name, head + 4, 4);
    png->left = (uint32_t)load_uint(head, 4, true);
    png->crc = crc32_add(CRC32_START, head + 4, 4);
    for (size_t i = 4; i < sizeof head; i++)
        if ((head[i] | 32) < 'a' || (head[i] | 32) > 'z')
            return FAIL(source->report, "corrupt PNG: a chunk's name is not four letters");
    const uint64_t size = (uint64_t)png->left + 4;
    if (png->left > INT32_MAX || source_tell(source) + size > png->limit)
        return FAIL(source->report, "corrupt PNG: chunk %s is too long, at %" PRIu32 " bytes",
                    png->name, png->left);
    return source_claim(source, size, "a PNG chunk") && (png->left || check_crc(png));
}

/* The chunk's CRC is checked as soon as its last byte is read. */
static bool read_data(struct png *png, uint8_t *to, size_t size)
{
    if (!source_read(png->source, to, size))
        return false;
    png->crc = crc32_add(png->crc, to, size);
    png->left -= (uint32_t)size;
    return png->left || check_crc(png);
}

static bool next_chunk(struct png *png)
{
    uint8_t skipped[4 * KIB];
    while (png->left)
        if (!read_data(png, skipped, at_most(png->left, sizeof skipped)))
            return false;
    return start_chunk(png);
}

/* A chunk whose name starts in lower case can be done without. */
static bool may_skip(const struct png *png)
{
    struct report *report = png->source->report;
    if (is_named(png, "acTL"))
        report_note(report, "this PNG is animated; only its default image is read");
    if (png->name[0] >= 'a')
        return true;
    if (strstr("IHDR PLTE IDAT IEND", png->name))
        return FAIL(report, "corrupt PNG: chunk %s is out of place", png->name);
    return FAIL(report, "PNG chunk %s is unknown, and the image cannot be read without it",
                png->name);
}

static bool suits_type(unsigned depth, unsigned type)
{
    static const uint8_t depths[] = {
        1 | 2 | 4 | 8 | 16, 0, 8 | 16, 1 | 2 | 4 | 8, 8 | 16, 0, 8 | 16};
    return type < COUNT_OF(depths) && count_ones(depth) == 1 && depths[type] & depth;
}

static bool read_header(struct png *png)
{
    struct report *report = png->source->report;
    uint8_t header[HEADER_SIZE];
    if (!is_named(png, "IHDR"))
        return FAIL(report, "bad PNG header: the first chunk is %s, not IHDR", png->name);
    if (png->left != sizeof header)
        return FAIL(report, "bad PNG header: IHDR has %" PRIu32 " bytes, not 13", png->left);
    if (!read_data(png, header, sizeof header))
        return false;
    png->depth = header[8];
    png->type = header[9];
    png->interlaced = header[12];
    if (!suits_type(png->depth, png->type))
        return FAIL(report, "bad PNG header: there is no colour type %u of depth %u", png->type,
                    png->depth);
    if (header[10] || header[11] || header[12] > 1)
        return FAIL(report,
                    "bad PNG header: compression method %d, filter method %d or interlace method "
                    "%d is unknown",
                    header[10], header[11], header[12]);
    struct image *image = &png->image;
    image->format = "png";
    image->maxval = png->type & USES_PALETTE ? UINT8_MAX : (1U << png->depth) - 1;
    image->type = level_type(image->maxval);
    image->byte_order = BYTES_BIG;
    image->row_order = ROWS_TOP_DOWN;
    image->alpha = png->type & HAS_ALPHA;
    const unsigned channels = (png->type & HAS_COLOUR ? 3U : 1U) + image->alpha;
    return image_set_size(image, load_uint(header, 4, true), load_uint(header + 4, 4, true),
                          channels, report);
}

static bool read_palette(struct png *png)
{
    if (!(png->type & USES_PALETTE))
        return true;
    if (!png->left || png->left % 3 || png->left > sizeof png->palette)
        return FAIL(png->source->report, "corrupt PNG: a palette cannot have %" PRIu32 " bytes",
                    png->left);
    png->palette_size = png->left / 3;
    if (!read_data(png, (uint8_t *)png->palette, png->left))
        return false;
    bool grey = true;
    for (size_t i = 0; i < png->palette_size; i++)
        grey &=
            png->palette[i][0] == png->palette[i][1] && png->palette[i][1] == png->palette[i][2];
    png->image.channels = grey ? 1 : 3;
    return true;
}

static bool read_signature(struct source *source)
{
    uint8_t signature[8];
    if (!source_claim(source, sizeof signature, "the PNG signature") ||
        !source_read(source, signature, sizeof signature))
        return false;
    if (memcmp(signature, "\x89PNG", 4) != 0)
        return FAIL(source->report, "corrupt PNG: the signature is missing");
    return !memcmp(signature + 4, "\r\n\x1a\n", 4) ||
           FAIL(source->report, "corrupt PNG: the signature is damaged, as by a copy in text mode");
}

static bool reach_data(struct png *png)
{
    struct report *report = png->source->report;
    while (next_chunk(png)) {
        if (is_named(png, "IDAT"))
            return !(png->type & USES_PALETTE) || png->palette_size ||
                   FAIL(report, "corrupt PNG: no PLTE chunk comes before the image data");
        if (is_named(png, "IEND"))
            return FAIL(report, "corrupt PNG: there is no IDAT chunk");
        const bool is_palette = is_named(png, "PLTE") && !png->palette_size;
        if (is_palette ? !read_palette(png) : !may_skip(png))
            return false;
    }
    return false;
}

struct png *png_open(struct pool *pool, struct source *source, uint64_t limit)
{
    struct png *png = pool_object(pool, sizeof *png, NULL);
    if (!png)
        return NULL;
    png->source = source;
    png->limit = limit;
    if (!read_signature(source) || !start_chunk(png) || !read_header(png) || !reach_data(png))
        return NULL;
    png->image.tupltype = image_usual_tupltype(&png->image);
    return png;
}

size_t png_pull_data(void *context, uint8_t *to, size_t size)
{
    struct png *png = context;
    while (is_named(png, "IDAT") && !png->left)
        if (!start_chunk(png))
            return 0;
    size = at_most(png->left, size);
    return is_named(png, "IDAT") && read_data(png, to, size) ? size : 0;
}

bool png_finish(struct png *png)
{
    while (!is_named(png, "IEND")) {
        const bool in_place = is_named(png, "IDAT") || may_skip(png);
        if (!in_place || !next_chunk(png))
            return false;
    }
    return !png->left || FAIL(png->source->report, "corrupt PNG: chunk IEND is not empty");
}
