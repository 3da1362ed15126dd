#include "formats/png/chunks.h"

#include "codecs/checksum.h"
#include "formats/png/carried.h"

#include <inttypes.h>

static bool is_named(const struct png *png, const char *name)
{
    return !strcmp(png->name, name);
}

/* A chunk whose name starts in lower case can be done without. */
static bool is_ancillary(const struct png *png)
{
    return png->name[0] >= 'a';
}

static bool check_crc(struct png *png)
{
    struct report *report = png->source->report;
    uint8_t crc[4];
    if (!source_read(png->source, crc, sizeof crc))
        return false;
    png->is_damaged = load_uint(crc, 4, true) != png->crc;
    if (png->is_damaged && !is_ancillary(png))
        return FAIL(report, "corrupt PNG: the CRC of chunk %s does not match", png->name);
    if (png->is_damaged)
        report_note(report, "ignored chunk %s, whose CRC does not match; it holds no pixels",
                    png->name);
    return true;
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

static bool may_skip(const struct png *png)
{
    struct report *report = png->source->report;
    if (is_named(png, "acTL"))
        report_note(report, "this PNG is animated; only its default image is read");
    if (is_ancillary(png))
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
    if (png->carried)
        png_append_chunk(png->carried, "IHDR", header, sizeof header);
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

static bool read_opacities(struct png *png)
{
    const uint32_t count = png->left;
    if (!count || count > png->palette_size || png->image.alpha)
        return true;
    memset(png->opacities, UINT8_MAX, sizeof png->opacities);
    if (!read_data(png, png->opacities, count))
        return false;
    png->image.alpha = !png->is_damaged;
    png->image.channels += png->image.alpha;
    return true;
}

static bool carry_chunk(struct png *png)
{
    const uint32_t size = png->left;
    if (png->carried->size + size + CHUNK_FRAME > CARRIED_MAX) {
        png->carries_all = false;
        return true;
    }
    uint8_t *data = buffer_reuse(png->scratch, size + 1);
    if (!data || (size && !read_data(png, data, size)))
        return false;
    return png->is_damaged || png_append_chunk(png->carried, png->name, data, size);
}

/* For a chunk that comes between the header and the image data. */
static bool take_chunk(struct png *png, enum png_interest interest)
{
    if (is_named(png, "PLTE") && !png->palette_size)
        return read_palette(png);
    if (is_named(png, "tRNS") && png->type & USES_PALETTE)
        return interest < PNG_ALL || read_opacities(png);
    return png->carried && png_is_carried(png->name) ? carry_chunk(png) : may_skip(png);
}

static bool reach_data(struct png *png, enum png_interest interest)
{
    struct report *report = png->source->report;
    while (next_chunk(png)) {
        if (is_named(png, "IDAT"))
            return !(png->type & USES_PALETTE) || png->palette_size ||
                   FAIL(report, "corrupt PNG: no PLTE chunk comes before the image data");
        if (is_named(png, "IEND"))
            return FAIL(report, "corrupt PNG: there is no IDAT chunk");
        if (!take_chunk(png, interest))
            return false;
    }
    return false;
}

struct png *png_open(struct pool *pool, struct source *source, uint64_t limit)
{
    return png_open_for(PNG_LEVELS, pool, source, limit);
}

struct png *png_open_for(enum png_interest interest, struct pool *pool, struct source *source,
                         uint64_t limit)
{
    struct png *png = pool_object(pool, sizeof *png, NULL);
    if (!png)
        return NULL;
    png->source = source;
    png->limit = limit;
    png->carries_all = true;
    if (interest > PNG_LEVELS &&
        (!(png->carried = buffer_new(pool)) || !(png->scratch = buffer_new(pool))))
        return NULL;
    if (!read_signature(source) || !start_chunk(png) || !read_header(png) ||
        !reach_data(png, interest))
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
