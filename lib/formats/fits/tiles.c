/* The samples of a compressed image, whose table has a row for each tile. */
#include "raster/tiles.h"

#include "formats/fits/bintable.h"
#include "formats/fits/quantised.h"
#include "formats/fits/tile_methods.h"

#include <inttypes.h>
#include <math.h>

enum { COMPRESSED, GZIPPED, UNCOMPRESSED, SCALE, ZERO, NULL_VALUE, MASK, MASK_ALIAS, COLUMNS };

enum { RUN_MAX = 64 * SAMPLE_RUN };

struct tile_table {
    const struct hdu *hdu;
    struct bintable table;
    struct column columns[COLUMNS];
    struct tile_coding codings[UNCOMPRESSED + 1], mask_coding;
    const struct column *mask_column;
    struct quantisation quantisation;
    bool scaled_in_vain;
    uint64_t sides[AXES_MAX];
    struct tiles *tiles;
    enum sample_type type; /* of the samples that come out */
};

/* What is fetched for a tile: this, then the bytes of its samples, then those of its mask. */
struct tile_row {
    size_t column; /* that has the samples */
    size_t samples_size, mask_size;
    struct quantisation quantisation;
    struct tile_coding mask_coding;
};

/* A tile that did not suit the method is kept in another column, with its values as they were. */
static bool fetch_samples(struct tile_table *t, uint64_t number, struct tile_row *row,
                          struct buffer *stored)
{
    const size_t before = stored->size;
    for (row->column = COMPRESSED; row->column <= UNCOMPRESSED; row->column++) {
        if (!bintable_array(&t->table, &t->columns[row->column], number, stored))
            return false;
        row->samples_size = stored->size - before;
        if (row->samples_size)
            return true;
    }
    return FAIL(stored->report, "tile %" PRIu64 " is corrupt: it has no data", number + 1);
}

static bool fetch_quantisation(struct tile_table *t, uint64_t number, struct quantisation *q)
{
    *q = t->quantisation;
    return bintable_real(&t->table, &t->columns[SCALE], number, &q->scale) &&
           bintable_real(&t->table, &t->columns[ZERO], number, &q->zero) &&
           bintable_integer(&t->table, &t->columns[NULL_VALUE], number, &q->null);
}

/* A mask's method is looked up only here, since most cells are empty. */
static bool fetch_mask(struct tile_table *t, uint64_t number, struct tile_row *row,
                       struct buffer *stored)
{
    struct tile_coding *coding = &t->mask_coding;
    const size_t before = stored->size;
    if (!bintable_array(&t->table, t->mask_column, number, stored))
        return false;
    row->mask_size = stored->size - before;
    if (!row->mask_size)
        return true;
    const bool is_known = coding->type == I32;
    if (!is_known && !tile_coding_read(coding, t->hdu->cards, "ZMASKCMP"))
        return false;
    coding->type = I32;
    coding->rice.bytepix = 1;
    row->mask_coding = *coding;
    return true;
}

static bool fetch(void *context, const struct tile *tile, struct buffer *stored)
{
    struct tile_table *t = context;
    struct tile_row row = {0};
    const size_t start = stored->size;
    if (!buffer_extend(stored, sizeof row) || !fetch_samples(t, tile->number, &row, stored) ||
        !fetch_quantisation(t, tile->number, &row.quantisation) ||
        !fetch_mask(t, tile->number, &row, stored))
        return false;
    memcpy(stored->data + start, &row, sizeof row);
    return true;
}

struct decoder {
    const struct tile_table *table;
    struct tile_unpacker tile, mask;
    bool is_masked; /* this tile */
    struct quantisation quantisation;
};

static void *new_decoder(void *context, struct pool *pool)
{
    const struct tile_table *t = context;
    struct decoder *d = pool_object(pool, sizeof *d, NULL);
    if (!d || !tile_unpacker_open(&d->tile, pool) ||
        (t->mask_column->present && !tile_unpacker_open(&d->mask, pool)))
        return NULL;
    d->table = t;
    return d;
}

static bool start(struct decoder *d, const struct tile *tile)
{
    const struct tile_table *t = d->table;
    struct tile_row row;
    memcpy(&row, tile->stored, sizeof row);
    const uint8_t *samples = tile->stored + sizeof row, *mask = samples + row.samples_size;
    d->tile.number = d->mask.number = tile->number;
    d->tile.count = d->mask.count = tile->width * tile->rows;
    if (!tile_start(&d->tile, &t->codings[row.column], samples, row.samples_size))
        return false;
    const bool needs_floats = sample_traits[t->hdu->type].is_float && !row.quantisation.scaled;
    if (sample_traits[d->tile.type].is_float ? !sample_traits[t->type].is_float : needs_floats)
        return tile_corrupt(&d->tile, "its samples are not of the type that ZBITPIX gives");
    d->quantisation = row.quantisation;
    quantisation_start(&d->quantisation, tile->number);
    d->is_masked = row.mask_size != 0;
    return !d->is_masked || tile_start(&d->mask, &row.mask_coding, mask, row.mask_size);
}

/* Takes up to SAMPLE_RUN numbers of any type. */
static bool take_doubles(struct tile_unpacker *tile, struct quantisation *q, double *values,
                         size_t count)
{
    union {
        uint8_t u8[SAMPLE_RUN];
        int16_t i16[SAMPLE_RUN];
        int32_t i32[SAMPLE_RUN];
        int64_t i64[SAMPLE_RUN];
    } numbers;
    if (!tile_take(tile, &numbers, count))
        return false;
    samples_to_double(values, &numbers, tile->type, count);
    if (q && !sample_traits[tile->type].is_float)
        dequantise(q, values, &numbers, tile->type, count);
    return true;
}

static bool convert(struct decoder *d, void *samples, size_t count)
{
    const enum sample_type type = d->table->type;
    const bool to_floats = sample_traits[type].is_float;
    double values[SAMPLE_RUN], mask[SAMPLE_RUN];
    if (!take_doubles(&d->tile, to_floats ? &d->quantisation : NULL, values, count) ||
        (d->is_masked && !take_doubles(&d->mask, NULL, mask, count)))
        return false;
    for (size_t i = 0; d->is_masked && i < count; i++)
        values[i] = mask[i] == 0 ? values[i] : NAN;
    const size_t clamped = samples_from_double(samples, type, values, count);
    return !clamped || to_floats ||
           tile_corrupt(&d->tile, "a sample is outside the range of ZBITPIX");
}

/* A run at a time, so that a huge tile need not fit in memory. */
static bool decode(void *decoder, const struct tile *tile, struct buffer *to)
{
    struct decoder *d = decoder;
    const enum sample_type type = d->table->type;
    if (!tile->done && !start(d, tile))
        return false;
    const bool as_they_are = d->tile.type == type && !d->is_masked;
    const size_t size = sample_traits[type].size;
    const size_t count = at_most(d->tile.count - tile->done / size, RUN_MAX);
    uint8_t *samples = buffer_extend(to, count * size);
    if (!samples || as_they_are)
        return samples && tile_take(&d->tile, samples, count);
    for (size_t done = 0; done < count; done += SAMPLE_RUN)
        if (!convert(d, samples + done * size, at_most(count - done, SAMPLE_RUN)))
            return false;
    return true;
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
    t->mask_column = &t->columns[t->columns[MASK].present ? MASK : MASK_ALIAS];
    t->quantisation.scaled = t->columns[SCALE].present;
    t->quantisation.has_null = t->columns[NULL_VALUE].present;
    return quantisation_read(&t->quantisation, hdu);
}

/* What each column's tiles hold, and what will come out. */
static void choose_types(struct tile_table *t)
{
    const struct hdu *hdu = t->hdu;
    const struct sample_traits *stored = &sample_traits[hdu->type];
    struct quantisation *q = &t->quantisation;
    struct tile_coding *coding = &t->codings[COMPRESSED];
    const bool holds_bytes = coding->method == TILE_GZIP || coding->method == TILE_SHUFFLED ||
                             coding->method == TILE_PLAIN;
    t->scaled_in_vain =
        q->scaled && stored->is_float && holds_bytes && cards_say(hdu->cards, "ZQUANTIZ", "NONE");
    q->scaled &= !t->scaled_in_vain;
    coding->type = stored->is_float && q->scaled ? I32 : hdu->type;
    /* PLIO holds no negative numbers, so it takes unsigned samples as they are. */
    double offset = 0;
    cards_real(hdu->cards, "BZERO", &offset);
    coding->plio_offset = hdu->type == I16 && offset == 32768 ? INT16_MIN : 0;
    t->codings[GZIPPED] = (struct tile_coding){TILE_GZIP, .type = hdu->type};
    t->codings[UNCOMPRESSED] =
        (struct tile_coding){TILE_PLAIN, .type = t->columns[UNCOMPRESSED].type};
    if (stored->is_float || !(q->scaled || q->has_null || t->mask_column->present))
        t->type = hdu->type;
    else
        t->type = stored->fits_float && !q->scaled ? F32 : F64;
}

static bool note_ignored_scale(struct tile_table *t)
{
    for (uint64_t number = 0; t->scaled_in_vain && number < t->table.rows; number++) {
        struct quantisation q;
        if (!fetch_quantisation(t, number, &q))
            return false;
        if (q.scale != 1 || q.zero != 0) {
            report_note(t->hdu->pool.report, "ignored ZSCALE and ZZERO, since ZQUANTIZ is NONE");
            break;
        }
        /* Without such columns all tiles are alike, and the rows need not take any bytes. */
        if (!t->columns[SCALE].present && !t->columns[ZERO].present)
            break;
    }
    return true;
}

static bool open_tiles(struct tile_table *t, struct hdu *hdu)
{
    struct report *report = hdu->pool.report;
    uint64_t count;
    t->hdu = hdu;
    if (!read_sides(t, &count) ||
        !tile_coding_read(&t->codings[COMPRESSED], hdu->cards, "ZCMPTYPE") || !open_table(t, hdu))
        return false;
    choose_types(t);
    if (t->table.rows != count)
        return FAIL(report, "bad table: it has %" PRIu64 " rows for %" PRIu64 " tiles",
                    t->table.rows, count);
    const size_t size = sample_traits[t->type].size;
    const struct tile_codec codec = {fetch, new_decoder, decode, t, size};
    const struct tiling tiling = {hdu->axis_count, hdu->axes, t->sides, size, codec};
    t->tiles = tiles_new(&hdu->pool, &tiling);
    source_seek(hdu->source, hdu->start);
    return !report->failed && source_hold(hdu->source, hdu->size) && note_ignored_scale(t);
}

struct raster *hdu_tiles(struct hdu *hdu, struct pool *pool, const struct image *image,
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
    return raster_tiled(pool, &decoded, hdu->tiles->tiles, first * hdu->axes[1], image->channels);
}
