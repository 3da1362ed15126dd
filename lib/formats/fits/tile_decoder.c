#include "formats/fits/tile_decoder.h"

#include "codecs/inflate.h"
#include "codecs/rice.h"
#include "formats/fits/bintable.h"
#include "formats/fits/dither.h"
#include "raster/kernels.h"

#include <inttypes.h>
#include <math.h>

enum { COMPRESSED, GZIPPED, UNCOMPRESSED, SCALE, ZERO, NULL_VALUE, COLUMNS };
enum method { RICE, GZIP, SHUFFLED_GZIP };
enum { RICE_BLOCK_MAX = 4096, EXACT_ZERO = -2147483646 };

struct tile_decoder {
    struct report *report;
    struct bintable table;
    struct column columns[COLUMNS];
    enum method method;
    struct rice rice;
    struct inflater *inflater;
    struct buffer *packed, *inflated, *elements;
    enum sample_type stored, type;
    uint64_t tile;

    /* How integers become floats. A column overrides these for each tile. */
    bool quantised, has_null, has_blank, keeps_zeros;
    double scale, zero;
    int64_t null, blank;
    struct dither *dither;
    uint64_t dither_offset;
};

static bool read_rice_parameters(struct tile_decoder *d, const struct buffer *cards)
{
    uint64_t block = 32, bytepix = 4;
    struct card card;
    for (uint64_t i = 1; i < 1000 && cards_find(cards, numbered_key("ZNAME", i).text, &card); i++) {
        if (cards_say(cards, card.key, "BLOCKSIZE"))
            cards_size(cards, numbered_key("ZVAL", i).text, &block);
        if (cards_say(cards, card.key, "BYTEPIX"))
            cards_size(cards, numbered_key("ZVAL", i).text, &bytepix);
    }
    if (block < 1 || block > RICE_BLOCK_MAX)
        return FAIL(d->report, "BLOCKSIZE %" PRIu64 " is outside the limits of 1 to 4096", block);
    d->rice = (struct rice){(unsigned)bytepix, (size_t)block};
    return bytepix == 1 || bytepix == 2 || bytepix == 4 ||
           FAIL(d->report, "bad BYTEPIX %" PRIu64 ": it must be 1, 2 or 4", bytepix);
}

static bool read_method(struct tile_decoder *d, const struct buffer *cards)
{
    struct card card;
    if (!cards_require(cards, "ZCMPTYPE", cards_find(cards, "ZCMPTYPE", &card)))
        return false;
    if (cards_say(cards, card.key, "RICE_1") || cards_say(cards, card.key, "RICE_ONE"))
        return read_rice_parameters(d, cards);
    d->method = cards_say(cards, card.key, "GZIP_2") ? SHUFFLED_GZIP : GZIP;
    return d->method == SHUFFLED_GZIP || cards_say(cards, card.key, "GZIP_1") ||
           cards_say(cards, card.key, "NOCOMPRESS") ||
           FAIL(d->report, "%.40s compression is not supported; unpack it with funpack -S",
                card.value);
}

static bool read_quantisation(struct tile_decoder *d, struct hdu *hdu)
{
    const struct buffer *cards = hdu->cards;
    const bool floats = sample_traits[d->stored].is_float;
    d->scale = 1;
    d->quantised = cards_real(cards, "ZSCALE", &d->scale) || d->columns[SCALE].present;
    cards_real(cards, "ZZERO", &d->zero);
    d->has_null = cards_integer(cards, "ZBLANK", &d->null) || d->columns[NULL_VALUE].present;
    d->has_blank = !floats && cards_integer(cards, "BLANK", &d->blank);
    d->type = floats || !(d->quantised || d->has_null)               ? d->stored
              : sample_traits[d->stored].fits_float && !d->quantised ? F32
                                                                     : F64;
    d->keeps_zeros = cards_say(cards, "ZQUANTIZ", "SUBTRACTIVE_DITHER_2");
    if (d->quantised && (d->keeps_zeros || cards_say(cards, "ZQUANTIZ", "SUBTRACTIVE_DITHER_1"))) {
        uint64_t seed = 1;
        cards_size(cards, "ZDITHER0", &seed);
        d->dither_offset = seed + DITHER_COUNT - 1;
        d->dither = pool_bytes(&hdu->pool, sizeof *d->dither);
        if (d->dither)
            dither_fill(d->dither);
    }
    return !d->report->failed;
}

struct tile_decoder *tile_decoder_new(struct hdu *hdu, uint64_t tiles, enum sample_type *type)
{
    static const char *const names[COLUMNS] = {
        "COMPRESSED_DATA", "GZIP_COMPRESSED_DATA", "UNCOMPRESSED_DATA", "ZSCALE", "ZZERO",
        "ZBLANK"};
    struct tile_decoder *d = pool_object(&hdu->pool, sizeof *d, NULL);
    if (!d)
        return NULL;
    for (size_t i = 0; i < COLUMNS; i++)
        d->columns[i].name = names[i];
    d->report = hdu->pool.report;
    d->stored = hdu->type;
    d->packed = buffer_new(&hdu->pool);
    d->inflated = buffer_new(&hdu->pool);
    d->elements = buffer_new(&hdu->pool);
    d->inflater = inflater_new(&hdu->pool);
    if (!read_method(d, hdu->cards) || !bintable_open(&d->table, hdu, d->columns, COLUMNS) ||
        !read_quantisation(d, hdu))
        return NULL;
    if (d->table.rows != tiles)
        report_error(d->report, "bad table: it has %" PRIu64 " rows for %" PRIu64 " tiles",
                     d->table.rows, tiles);
    source_seek(hdu->source, hdu->start);
    *type = d->type;
    return !d->report->failed && source_hold(hdu->source, hdu->size) ? d : NULL;
}

static bool corrupt(const struct tile_decoder *d, const char *why)
{
    return FAIL(d->report, "tile %" PRIu64 " is corrupt: %s", d->tile + 1, why);
}

static enum sample_type type_of_size(size_t size, bool floats)
{
    return size == 1 ? U8 : size == 2 ? I16 : size == 4 ? (floats ? F32 : I32) : floats ? F64 : I64;
}

/* The unpack functions fill `elements`, in host order, and give their type. */

static bool unpack_rice(struct tile_decoder *d, uint64_t count, enum sample_type *type)
{
    static const uint8_t padding[RICE_PADDING];
    const size_t size = d->packed->size;
    *type = type_of_size(d->rice.bytepix, false);
    if (count > rice_capacity(&d->rice, size))
        return corrupt(d, "its Rice code is truncated");
    return buffer_append(d->packed, padding, sizeof padding) &&
           buffer_reuse(d->elements, count * d->rice.bytepix) &&
           (rice_decode(&d->rice, d->elements->data, (size_t)count, d->packed->data, size) ||
            corrupt(d, "its Rice code is bad or truncated"));
}

/* The width of the elements is taken from their total size, since it need not match ZBITPIX. */
static bool unpack_bytes(struct tile_decoder *d, const struct buffer *from, uint64_t count,
                         bool shuffled, bool floats, enum sample_type *type)
{
    const size_t size = (size_t)(from->size / count);
    if (from->size % count || !size || size > 8 || (size & (size - 1)))
        return corrupt(d, "its length does not match its pixels");
    *type = type_of_size(size, floats);
    uint8_t *to = buffer_reuse(d->elements, from->size);
    if (!to)
        return false;
    if (shuffled)
        for (size_t i = 0; i < size; i++)
            copy_strided(to + i, (ptrdiff_t)size, from->data + i * count, 1, 1, (size_t)count);
    else
        memcpy(to, from->data, from->size);
    if (size > 1 && !host_is_big_endian())
        kernels()->swap(to, size, (size_t)count);
    return true;
}

static bool inflate_packed(struct tile_decoder *d, uint64_t count)
{
    const size_t step = 64 * KIB;
    struct source source = source_from_memory(d->report, d->packed->data, d->packed->size);
    inflater_start(d->inflater, &source);
    d->inflated->size = 0;
    for (size_t got = 1; got && d->inflated->size <= count * sizeof(double);) {
        uint8_t *to = buffer_extend(d->inflated, step);
        if (!to)
            return false;
        got = inflater_pull(d->inflater, to, step);
        d->inflated->size -= step - got;
    }
    return !d->report->failed;
}

/* A tile that did not suit the method is kept in another column, with its values as they were. */
static bool unpack(struct tile_decoder *d, uint64_t count, enum sample_type *type)
{
    const bool floats = sample_traits[d->stored].is_float;
    for (size_t column = COMPRESSED; column <= UNCOMPRESSED; column++) {
        if (!bintable_array(&d->table, &d->columns[column], d->tile, d->packed))
            return false;
        if (!d->packed->size)
            continue;
        if (column == UNCOMPRESSED)
            return unpack_bytes(d, d->packed, count, false,
                                sample_traits[d->columns[column].type].is_float, type);
        if (column == COMPRESSED && d->method == RICE)
            return unpack_rice(d, count, type);
        return inflate_packed(d, count) &&
               unpack_bytes(d, d->inflated, count,
                            column == COMPRESSED && d->method == SHUFFLED_GZIP,
                            floats && (column == GZIPPED || !d->quantised), type);
    }
    return corrupt(d, "it has no data");
}

static bool read_tile_quantisation(struct tile_decoder *d)
{
    double null = 0;
    double *const values[COLUMNS] = {[SCALE] = &d->scale, [ZERO] = &d->zero, [NULL_VALUE] = &null};
    for (size_t i = SCALE; i < COLUMNS; i++)
        if (d->columns[i].present &&
            !bintable_number(&d->table, &d->columns[i], d->tile, values[i]))
            return false;
    if (d->columns[NULL_VALUE].present)
        d->null = fabs(null) < 0x1p63 ? (int64_t)null : INT64_MIN;
    if (d->dither)
        dither_start(d->dither, d->tile + d->dither_offset);
    return true;
}

static void dequantise(struct tile_decoder *d, double *values, size_t count)
{
    const double null = d->has_null ? (double)d->null : NAN;
    const double blank = d->has_blank ? (double)d->blank : NAN;
    for (size_t i = 0; i < count; i++) {
        const double level = values[i];
        const double centred = d->dither ? level - dither_next(d->dither) + 0.5 : level;
        values[i] = level == null || level == blank         ? NAN
                    : d->keeps_zeros && level == EXACT_ZERO ? 0
                                                            : centred * d->scale + d->zero;
    }
}

/* From the elements to the image's own type. */
static bool convert(struct tile_decoder *d, uint8_t *to, enum sample_type type, size_t count)
{
    const bool from_floats = sample_traits[type].is_float;
    const bool to_floats = sample_traits[d->type].is_float;
    if (from_floats ? !to_floats : sample_traits[d->stored].is_float && !d->quantised)
        return corrupt(d, "its samples are not of the type that ZBITPIX gives");
    if (!read_tile_quantisation(d))
        return false;
    for (size_t done = 0; done < count; done += SAMPLE_RUN) {
        const size_t part = at_most(count - done, SAMPLE_RUN);
        double values[SAMPLE_RUN];
        samples_to_double(values, d->elements->data + done * sample_traits[type].size, type, part);
        if (to_floats && !from_floats)
            dequantise(d, values, part);
        if (samples_from_double(to + done * sample_traits[d->type].size, d->type, values, part) &&
            !to_floats)
            return corrupt(d, "a sample is outside the range of ZBITPIX");
    }
    return true;
}

bool tile_decode(struct tile_decoder *decoder, uint64_t tile, uint64_t count, struct buffer *to)
{
    enum sample_type type = U8;
    decoder->tile = tile;
    if (!unpack(decoder, count, &type))
        return false;
    if (type == decoder->type && !to->size) {
        const struct buffer spare = *to;
        *to = *decoder->elements;
        *decoder->elements = spare;
        return true;
    }
    if (type == decoder->type)
        return buffer_append(to, decoder->elements->data, decoder->elements->size);
    uint8_t *samples = buffer_extend(to, count * sample_traits[decoder->type].size);
    return samples && convert(decoder, samples, type, (size_t)count);
}
