/* Makes a PNG's ancillary chunks from what is known of the image. A stored one is checked afresh.
 */
#include "formats/png/carried.h"

#include "codecs/inflate.h"

#include <math.h>

/* Bounds the work of checking compressed chunks. */
#define UNPACKED_MAX (16 * MIB)

struct restoration {
    const struct image *image;
    const uint8_t *ihdr, *source_ihdr;
    struct pool *pool;
    struct buffer *chunks;
    uint64_t unpacked;
};

static bool is_named(const struct chunk *chunk, const char *name)
{
    return !strcmp(chunk->name, name);
}

/* Damage is no error here, so it goes to a report of its own. Text may have no zero byte. */
static bool unpacks(struct restoration *r, const uint8_t *packed, size_t size, bool is_text)
{
    struct inflater *inflater = NULL;
    struct report damage = {0};
    struct pool pool = {.report = r->pool->report};
    struct source source = source_from_memory(&damage, packed, size);
    bool is_sound = r->unpacked <= UNPACKED_MAX && (inflater = inflater_new(&pool));
    if (is_sound)
        inflater_start_zlib(inflater, &source);
    uint8_t part[4 * KIB];
    for (size_t got; is_sound && (got = inflater_pull(inflater, part, sizeof part));) {
        r->unpacked += got;
        is_sound = r->unpacked <= UNPACKED_MAX && !(is_text && memchr(part, 0, got));
    }
    pool_clear(&pool);
    return is_sound && !damage.failed;
}

/* After the keyword come a flag and a method of compression, a language, a translation and text. */
static bool is_international_text(struct restoration *r, const uint8_t *rest, const uint8_t *end)
{
    if (end - rest < 2 || rest[0] > 1 || rest[1])
        return false;
    const bool is_packed = rest[0];
    rest += 2;
    for (int strings = 0; strings < 2; strings++, rest++)
        if (!(rest = memchr(rest, 0, (size_t)(end - rest))))
            return false;
    const size_t size = (size_t)(end - rest);
    return is_packed ? unpacks(r, rest, size, true) : !memchr(rest, 0, size);
}

static bool is_sound_after_keyword(struct restoration *r, const struct chunk *chunk)
{
    const size_t length = png_keyword_length(chunk);
    if (!length)
        return false;
    const uint8_t *rest = chunk->data + length + 1;
    const size_t size = chunk->size - length - 1;
    if (is_named(chunk, "tEXt"))
        return !memchr(rest, 0, size);
    if (is_named(chunk, "iTXt"))
        return is_international_text(r, rest, rest + size);
    return size && !rest[0] && unpacks(r, rest + 1, size - 1, is_named(chunk, "zTXt"));
}

/* PNG's numbers of four bytes have 31 bits. */
static bool has_numbers(const struct chunk *chunk, size_t count)
{
    bool fits = chunk->size == 4 * count;
    for (size_t i = 0; fits && i < count; i++)
        fits = chunk->data[4 * i] < 0x80;
    return fits;
}

static bool has_levels(const struct restoration *r, const struct chunk *chunk)
{
    const size_t colours = r->source_ihdr[COLOUR_TYPE_AT] & HAS_COLOUR ? 3 : 1;
    bool fits = chunk->size == 2 * colours;
    for (size_t i = 0; fits && i < colours; i++)
        fits = !(load_uint(chunk->data + 2 * i, 2, true) >> at_most(r->source_ihdr[DEPTH_AT], 16));
    return fits;
}

static bool is_sound(struct restoration *r, const struct chunk *chunk)
{
    if (strlen(chunk->name) != 4 || strchr(chunk->name, ' ') || !png_is_carried(chunk->name))
        return false;
    if (is_named(chunk, "gAMA"))
        return has_numbers(chunk, 1) && load_uint(chunk->data, 4, true);
    if (is_named(chunk, "cHRM"))
        return has_numbers(chunk, 8);
    if (is_named(chunk, "sRGB"))
        return chunk->size == 1 && chunk->data[0] <= 3;
    if (is_named(chunk, "cICP"))
        return chunk->size == 4 && !chunk->data[2] && chunk->data[3] <= 1;
    return is_named(chunk, "tRNS") ? has_levels(r, chunk) : is_sound_after_keyword(r, chunk);
}

static bool has_chunk(const struct restoration *r, const char *name)
{
    const uint8_t *chunks = r->chunks->data;
    for (size_t at = 0; at < r->chunks->size;) {
        if (!memcmp(chunks + at + 4, name, 4))
            return true;
        at += CHUNK_FRAME + (size_t)load_uint(chunks + at, 4, true);
    }
    return false;
}

static bool has_source_colours(const struct restoration *r)
{
    bool is_same = !((r->ihdr[COLOUR_TYPE_AT] ^ r->source_ihdr[COLOUR_TYPE_AT]) & HAS_COLOUR);
    for (uint32_t i = 0; i < image_colours(r->image); i++) {
        const uint32_t source = image_channel(r->image, i).source;
        is_same &= source == i + 1 || !source;
    }
    return is_same;
}

static bool still_holds(const struct restoration *r, const struct chunk *chunk)
{
    if (!strcmp(chunk->name + 2, "Xt"))
        return true;
    /* The resolution comes from the place, which follows a scale or a turn. */
    if (is_named(chunk, "pHYs") || !has_source_colours(r) || has_chunk(r, chunk->name))
        return false;
    if (is_named(chunk, "tRNS"))
        return !description_of(r->image)->computed && !r->image->alpha &&
               r->ihdr[DEPTH_AT] == r->source_ihdr[DEPTH_AT];
    return true;
}

static void restore_stored(struct restoration *r, const struct stored_header *header)
{
    struct chunk chunk;
    size_t at = 0;
    const bool has_ihdr = png_next_carried(header, &at, &chunk) && is_named(&chunk, "IHDR") &&
                          chunk.size == HEADER_SIZE;
    bool is_whole = has_ihdr;
    r->source_ihdr = has_ihdr ? chunk.data : NULL;
    while (has_ihdr && png_next_carried(header, &at, &chunk)) {
        if (!still_holds(r, &chunk))
            continue;
        if (is_sound(r, &chunk))
            png_append_chunk(r->chunks, chunk.name, chunk.data, chunk.size);
        else
            is_whole = false;
    }
    if (!is_whole || at != header->size)
        report_note(r->pool->report, "dropped what is malformed of the PNG chunks that were kept");
}

/* 0 if it is no length that we know. */
static double metres_in(const char *unit)
{
    static const struct {
        const char *name;
        double metres;
    } lengths[] = {{"m", 1},     {"cm", 1e-2},     {"mm", 1e-3},
                   {"um", 1e-6}, {"micron", 1e-6}, {"\xc2\xb5m", 1e-6},
                   {"nm", 1e-9}, {"in", 0.0254},   {"inch", 0.0254}};
    for (size_t i = 0; unit && i < COUNT_OF(lengths); i++)
        if (!strcmp(unit, lengths[i].name))
            return lengths[i].metres;
    return 0;
}

/* pHYs has whole pixels to a metre, or with no unit only their ratio. */
static void restore_pixel_size(struct restoration *r, const struct place *place)
{
    const struct grid grid = place_grid(place, &(struct cube){0});
    const double metres = metres_in(grid.units[0]);
    const double across = grid_spacing(&grid, 0), down = grid_spacing(&grid, 1);
    if (metres == 0 && across == down)
        return;
    const double scale = metres > 0 ? 1 / metres : 10000 * fmax(across, down);
    const double counts[] = {scale / across, scale / down};
    uint8_t data[9] = {[8] = metres > 0};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        const double whole = round(counts[i]);
        if (!(whole >= 1 && whole <= INT32_MAX && fabs(whole - counts[i]) < counts[i] / 100)) {
            report_note(r->pool->report, "dropped the pixel size, which PNG cannot hold");
            return;
        }
        store_uint(data + 4 * i, 4, true, (uint64_t)whole);
    }
    png_append_chunk(r->chunks, "pHYs", data, sizeof data);
}

/* The no-data value becomes the transparent colour, as GDAL writes and reads it. */
static void restore_nodata(struct restoration *r)
{
    const struct image *image = r->image;
    if (image->alpha || !type_holds(U16, image->nodata) || image->nodata > image->maxval)
        return;
    uint8_t data[6];
    for (size_t at = 0; at < sizeof data; at += 2)
        store_uint(data + at, 2, true, (uint64_t)image->nodata);
    png_append_chunk(r->chunks, "tRNS", data, 2 * (size_t)image->channels);
}

struct buffer *png_restore(const struct image *image, const uint8_t ihdr[HEADER_SIZE],
                           struct pool *pool)
{
    const struct description *description = description_of(image);
    struct restoration r = {.image = image, .ihdr = ihdr, .pool = pool, .chunks = buffer_new(pool)};
    if (!r.chunks)
        return NULL;
    if (image->holes == HOLES_MARKED)
        restore_nodata(&r);
    if (description->place.kind == PLACE_SIZE && description->place.grid)
        restore_pixel_size(&r, &description->place);
    if (header_is_of(&description->header, "png"))
        restore_stored(&r, &description->header);
    return pool->report->failed ? NULL : r.chunks;
}
