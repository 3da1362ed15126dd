#include "formats/fits/tiles.h"

#include "formats/fits/bintable.h"
#include "formats/fits/dither.h"
#include "formats/fits/tile_methods.h"
#include "raster/channels.h"
#include "raster/tiles.h"

#include <inttypes.h>
#include <math.h>

enum { COMPRESSED, GZIPPED, UNCOMPRESSED, SCALE, ZERO, NULL_VALUE, MASK, MASK_ALIAS, COLUMNS };

/* Dither 2's marks for an exact zero: the one that writers use, and the standard's. */
enum { USUAL_ZERO = -2147483646, STANDARD_ZERO = -2147483647 };

struct tile_table {
    const struct hdu *hdu;
    struct bintable table;
    struct column columns[COLUMNS];
    struct tile_coding codings[UNCOMPRESSED + 1], mask_coding;
    struct tile_unpacker tile;
    const struct column *mask; /* may be NULL */
    uint64_t sides[AXES_MAX];
    struct tiles *tiles;
    enum sample_type type; /* of the samples that come out */

    /* How integers become samples. A column overrides these for each tile. */
    bool quantised, scaled_in_vain, has_null, has_blank, keeps_zeros, unsigned_plio, unsigned_64;
    double scale, zero;
    int64_t null, blank;
    struct dither *dither;
    uint64_t dither_offset;
};

/* A tile that did not suit the method is kept in another column, with its values as they were. */
static bool unpack(struct tile_table *t, size_t *column)
{
    for (*column = COMPRESSED; *column <= UNCOMPRESSED; ++*column) {
        if (!bintable_array(&t->table, &t->columns[*column], t->tile.number, t->tile.packed))
            return false;
        if (t->tile.packed->size)
            return tile_unpack(&t->tile, &t->codings[*column]);
    }
    return tile_corrupt(&t->tile, "it has no data");
}

/* PLIO holds no negative numbers, so it takes unsigned samples as they are. */
static void make_signed(int32_t *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        values[i] += INT16_MIN;
}

static bool read_row(struct tile_table *t)
{
    const struct column *columns = t->columns;
    const uint64_t row = t->tile.number;
    if (t->dither)
        dither_start(t->dither, row + t->dither_offset);
    return bintable_real(&t->table, &columns[SCALE], row, &t->scale) &&
           bintable_real(&t->table, &columns[ZERO], row, &t->zero) &&
           bintable_integer(&t->table, &columns[NULL_VALUE], row, &t->null);
}

/* A double cannot tell all 64-bit integers apart, so those are compared as they are. */
static void mark_nulls(const struct tile_table *t, double *values, const void *from, size_t count)
{
    const double null = t->has_null ? (double)t->null : NAN;
    const double blank = t->has_blank ? (double)t->blank : NAN;
    const double shift = t->unsigned_64 ? 0x1p63 : 0;
    if (t->tile.type != I64) {
        for (size_t i = 0; i < count; i++)
            values[i] = values[i] == null || values[i] == blank ? NAN : values[i] + shift;
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const int64_t level = ((const int64_t *)from)[i];
        if ((t->has_null && level == t->null) || (t->has_blank && level == t->blank))
            values[i] = NAN;
        else if (t->unsigned_64)
            values[i] = (double)((uint64_t)level ^ UINT64_C(1) << 63);
    }
}

static void dequantise(struct tile_table *t, double *values, size_t count)
{
    const double shift = t->unsigned_64 ? 0x1p63 : 0;
    for (size_t i = 0; i < count; i++) {
        const double level = values[i] - shift;
        const double centred = t->dither ? level - dither_next(t->dither) + 0.5 : level;
        const bool is_zero = t->keeps_zeros && (level == USUAL_ZERO || level == STANDARD_ZERO);
        values[i] = is_zero ? 0 : centred * t->scale + t->zero + shift;
    }
}

/* From the elements to the image's own type. */
static bool convert(struct tile_table *t, struct buffer *out)
{
    const struct sample_traits *from = &sample_traits[t->tile.type], *to = &sample_traits[t->type];
    const size_t count = (size_t)t->tile.count;
    if (from->is_float ? !to->is_float : sample_traits[t->hdu->type].is_float && !t->quantised)
        return tile_corrupt(&t->tile, "its samples are not of the type that ZBITPIX gives");
    uint8_t *samples = buffer_extend(out, t->tile.count * to->size);
    if (!samples || !read_row(t))
        return false;
    for (size_t done = 0; done < count; done += SAMPLE_RUN) {
        const size_t part = at_most(count - done, SAMPLE_RUN);
        const uint8_t *elements = t->tile.elements->data + done * from->size;
        double values[SAMPLE_RUN];
        samples_to_double(values, elements, t->tile.type, part);
        if (to->is_float && !from->is_float)
            mark_nulls(t, values, elements, part);
        if (t->quantised && !from->is_float)
            dequantise(t, values, part);
        if (samples_from_double(samples + done * to->size, t->type, values, part) && !to->is_float)
            return tile_corrupt(&t->tile, "a sample is outside the range of ZBITPIX");
    }
    return true;
}

static bool hand_over(struct buffer *elements, struct buffer *to)
{
    if (to->size)
        return buffer_append(to, elements->data, elements->size);
    const struct buffer spare = *to;
    *to = *elements;
    *elements = spare;
    return true;
}

/* The samples are floats. A mask's method is looked up only here, since most cells are empty. */
static bool apply_mask(struct tile_table *t, void *samples)
{
    struct tile_unpacker *tile = &t->tile;
    if (!bintable_array(&t->table, t->mask, tile->number, tile->packed))
        return false;
    if (!tile->packed->size)
        return true;
    if (!t->mask_coding.rice.bytepix &&
        !tile_coding_read(&t->mask_coding, t->hdu->cards, "ZMASKCMP"))
        return false;
    t->mask_coding.rice.bytepix = 1;
    if (!tile_unpack(tile, &t->mask_coding))
        return false;
    const size_t size = sample_traits[tile->type].size;
    for (size_t i = 0; i < tile->count; i++) {
        if (!load_uint(tile->elements->data + i * size, size, true))
            continue;
        if (t->type == F32)
            ((float *)samples)[i] = NAN;
        else
            ((double *)samples)[i] = NAN;
    }
    return true;
}

static bool decode(void *context, const struct tile *tile, struct buffer *to)
{
    struct tile_table *t = context;
    const size_t start = to->size;
    size_t column;
    t->tile.number = tile->number;
    t->tile.count = tile->width * tile->rows;
    if (!unpack(t, &column))
        return false;
    if (t->scaled_in_vain && read_row(t) && (t->scale != 1 || t->zero != 0))
        report_note(t->hdu->pool.report, "ignored ZSCALE and ZZERO, since ZQUANTIZ is NONE");
    if (t->unsigned_plio && column == COMPRESSED)
        make_signed((int32_t *)t->tile.elements->data, (size_t)t->tile.count);
    if (!(t->tile.type == t->type ? hand_over(t->tile.elements, to) : convert(t, to)))
        return false;
    return !t->mask || apply_mask(t, to->data + start);
}

static bool read_sides(struct tile_table *t, uint64_t *count)
{
    const struct hdu *hdu = t->hdu;
    *count = 1;
    for (size_t i = 0; i < hdu->axis_count; i++) {
        const struct numbered_key key = numbered_key("ZTILE", i + 1);
        t->sides[i] = i ? 1 : hdu->axes[0];
        if (cards_size(hdu->cards, key.text, &t->sides[i]) && !t->sides[i])
            return FAIL(hdu->pool.report, "bad %s: it must be above 0", key.text);
        *count *= divide_up(hdu->axes[i], t->sides[i]);
    }
    return true;
}

static bool open_table(struct tile_table *t, struct hdu *hdu)
{
    static const char *const names[COLUMNS] = {
        "COMPRESSED_DATA", "GZIP_COMPRESSED_DATA", "UNCOMPRESSED_DATA",     "ZSCALE", "ZZERO",
        "ZBLANK",          "NULL_PIXEL_MASK",      "NULL_PIXEL_MASK_COLUMN"};
    for (size_t i = 0; i < COLUMNS; i++)
        t->columns[i].name = names[i];
    if (!bintable_open(&t->table, hdu, t->columns, COLUMNS))
        return false;
    const struct column *mask = &t->columns[t->columns[MASK].present ? MASK : MASK_ALIAS];
    t->mask = mask->present ? mask : NULL;
    t->mask_coding.type = I32;
    t->codings[GZIPPED] = (struct tile_coding){TILE_GZIP, .type = hdu->type};
    t->codings[UNCOMPRESSED] =
        (struct tile_coding){TILE_PLAIN, .type = t->columns[UNCOMPRESSED].type};
    return true;
}

static void read_quantisation(struct tile_table *t, struct pool *pool)
{
    const struct buffer *cards = t->hdu->cards;
    struct tile_coding *coding = &t->codings[COMPRESSED];
    const bool floats = sample_traits[t->hdu->type].is_float;
    const bool holds_bytes = coding->method == TILE_GZIP || coding->method == TILE_SHUFFLED ||
                             coding->method == TILE_PLAIN;
    t->scale = 1;
    t->quantised = cards_real(cards, "ZSCALE", &t->scale) || t->columns[SCALE].present;
    t->scaled_in_vain =
        t->quantised && floats && holds_bytes && cards_say(cards, "ZQUANTIZ", "NONE");
    t->quantised &= !t->scaled_in_vain;
    coding->type = floats && t->quantised ? I32 : t->hdu->type;
    cards_real(cards, "ZZERO", &t->zero);
    t->keeps_zeros = cards_say(cards, "ZQUANTIZ", "SUBTRACTIVE_DITHER_2");
    if (t->quantised && (t->keeps_zeros || cards_say(cards, "ZQUANTIZ", "SUBTRACTIVE_DITHER_1"))) {
        uint64_t seed = 1;
        cards_size(cards, "ZDITHER0", &seed);
        t->dither_offset = seed + DITHER_COUNT - 1;
        t->dither = pool_bytes(pool, sizeof *t->dither);
        if (t->dither)
            dither_fill(t->dither);
    }
}

static void choose_type(struct tile_table *t)
{
    const struct hdu *hdu = t->hdu;
    const struct sample_traits *stored = &sample_traits[hdu->type];
    double offset = 0;
    cards_real(hdu->cards, "BZERO", &offset);
    t->has_null = cards_integer(hdu->cards, "ZBLANK", &t->null) || t->columns[NULL_VALUE].present;
    t->has_blank = hdu_blank(hdu, &t->blank);
    t->unsigned_64 = hdu_value_type(hdu) == U64;
    t->unsigned_plio =
        t->codings[COMPRESSED].method == TILE_PLIO && hdu->type == I16 && offset == 32768;
    if (stored->is_float || !(t->quantised || t->has_null || t->mask))
        t->type = hdu->type;
    else
        t->type = stored->fits_float && !t->quantised ? F32 : F64;
}

static bool open_tiles(struct tile_table *t, struct hdu *hdu)
{
    struct report *report = hdu->pool.report;
    uint64_t count;
    t->hdu = hdu;
    if (!read_sides(t, &count) || !tile_unpacker_open(&t->tile, &hdu->pool) ||
        !tile_coding_read(&t->codings[COMPRESSED], hdu->cards, "ZCMPTYPE") || !open_table(t, hdu))
        return false;
    read_quantisation(t, &hdu->pool);
    choose_type(t);
    if (t->table.rows != count)
        return FAIL(report, "bad table: it has %" PRIu64 " rows for %" PRIu64 " tiles",
                    t->table.rows, count);
    const struct tiling tiling = {hdu->axis_count, hdu->axes, t->sides, sample_traits[t->type].size,
                                  decode,          t};
    t->tiles = tiles_new(&hdu->pool, &tiling);
    source_seek(hdu->source, hdu->start);
    return !report->failed && source_hold(hdu->source, hdu->size);
}

struct raster *tiles_raster(struct hdu *hdu, struct pool *pool, const struct image *image,
                            uint64_t first)
{
    if (!hdu->tiles) {
        struct tile_table *opened = pool_object(&hdu->pool, sizeof *opened, NULL);
        if (!opened || !open_tiles(opened, hdu))
            return NULL;
        hdu->tiles = opened;
    }
    struct image decoded = *image;
    decoded.channels = 1;
    decoded.type = hdu->tiles->type;
    decoded.byte_order = host_order();
    decoded.whole = !sample_traits[hdu->type].is_float;
    struct raster *planes[TILE_SLOTS];
    for (size_t i = 0; i < image->channels; i++)
        planes[i] = raster_tiled(pool, &decoded, hdu->tiles->tiles, (first + i) * hdu->axes[1], i);
    return pool->report->failed ? NULL : raster_interleave(planes, image->channels);
}
