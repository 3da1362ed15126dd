#include "formats/fits/tile_methods.h"

#include "codecs/hcompress.h"
#include "codecs/plio.h"
#include "codecs/predictor.h"
#include "raster/kernels.h"

#include <inttypes.h>

enum { RICE_BLOCK_MAX = 4096 };

/* HCOMPRESS and PLIO can make any number of pixels from a few bytes, and need them all at once. */
enum { FREE_PIXELS = 1 << 28, PIXELS_PER_BYTE = 1024 };

/* The ZVALn that goes with the ZNAMEn of this name, or else a key that no card has. */
static struct numbered_key parameter(const struct buffer *cards, const char *name)
{
    struct card card;
    for (uint64_t i = 1; i < 1000 && cards_find(cards, numbered_key("ZNAME", i).text, &card); i++)
        if (cards_say(cards, card.key, name))
            return numbered_key("ZVAL", i);
    return numbered_key("no ZVAL", 0);
}

static bool read_rice(struct rice *rice, const struct buffer *cards)
{
    uint64_t block = 32, bytepix = 4;
    cards_size(cards, parameter(cards, "BLOCKSIZE").text, &block);
    cards_size(cards, parameter(cards, "BYTEPIX").text, &bytepix);
    if (block < 1 || block > RICE_BLOCK_MAX)
        return FAIL(cards->report, "BLOCKSIZE %" PRIu64 " is outside the limits of 1 to 4096",
                    block);
    *rice = (struct rice){(unsigned)bytepix, (size_t)block};
    return bytepix == 1 || bytepix == 2 || bytepix == 4 ||
           FAIL(cards->report, "bad BYTEPIX %" PRIu64 ": it must be 1, 2 or 4", bytepix);
}

static bool read_smooth(bool *smooth, const struct buffer *cards)
{
    const struct numbered_key key = parameter(cards, "SMOOTH");
    double value = cards_say(cards, key.text, "T");
    if (value == 0 && !cards_say(cards, key.text, "F"))
        cards_real(cards, key.text, &value);
    *smooth = value != 0;
    return !cards->report->failed;
}

bool tile_coding_read(struct tile_coding *coding, const struct buffer *cards, const char *key)
{
    static const struct {
        const char *name;
        enum tile_method method;
    } methods[] = {{"RICE_1", TILE_RICE},      {"RICE_ONE", TILE_RICE},
                   {"GZIP_1", TILE_GZIP},      {"GZIP_2", TILE_SHUFFLED},
                   {"NOCOMPRESS", TILE_PLAIN}, {"HCOMPRESS_1", TILE_HCOMPRESS},
                   {"PLIO_1", TILE_PLIO}};
    struct card card;
    if (!cards_require(cards, key, cards_find(cards, key, &card)))
        return false;
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        if (!cards_say(cards, key, methods[i].name))
            continue;
        coding->method = methods[i].method;
        if (coding->method == TILE_RICE)
            return read_rice(&coding->rice, cards);
        return coding->method != TILE_HCOMPRESS || read_smooth(&coding->smooth, cards);
    }
    return FAIL(cards->report, "%.40s compression is not supported", card.value);
}

bool tile_unpacker_open(struct tile_unpacker *tile, struct pool *pool)
{
    tile->packed = buffer_new(pool);
    tile->elements = buffer_new(pool);
    tile->scratch = buffer_new(pool);
    tile->inflater = inflater_new(pool);
    return !pool->report->failed;
}

bool tile_corrupt(const struct tile_unpacker *tile, const char *why)
{
    return FAIL(tile->packed->report, "tile %" PRIu64 " is corrupt: %s", tile->number + 1, why);
}

static enum sample_type type_of_size(size_t size, bool floats)
{
    return size == 1 ? U8 : size == 2 ? I16 : size == 4 ? (floats ? F32 : I32) : floats ? F64 : I64;
}

static void *make_elements(struct tile_unpacker *tile, enum sample_type type)
{
    tile->type = type;
    return buffer_reuse(tile->elements, tile->count * sample_traits[type].size);
}

static bool pad_for_bits(struct buffer *packed)
{
    static const uint8_t padding[BITS_PADDING];
    if (!buffer_append(packed, padding, sizeof padding))
        return false;
    packed->size -= sizeof padding;
    return true;
}

static bool unpack_rice(struct tile_unpacker *tile, const struct rice *rice)
{
    const struct buffer *packed = tile->packed;
    if (tile->count > rice_capacity(rice, packed->size))
        return tile_corrupt(tile, "its Rice code is truncated");
    void *to = make_elements(tile, type_of_size(rice->bytepix, false));
    if (!to || !pad_for_bits(tile->packed))
        return false;
    return rice_decode(rice, to, (size_t)tile->count, packed->data, packed->size) ||
           tile_corrupt(tile, "its Rice code is bad or truncated");
}

static bool within_limit(const struct tile_unpacker *tile)
{
    return tile->count <= FREE_PIXELS || tile->count / PIXELS_PER_BYTE <= tile->packed->size ||
           FAIL(tile->packed->report,
                "tile %" PRIu64 " is over the limit of 2^28 pixels: it claims %" PRIu64
                " from %zu bytes",
                tile->number + 1, tile->count, tile->packed->size);
}

static bool unpack_hcompress(struct tile_unpacker *tile, const struct tile_coding *coding)
{
    const enum sample_type type = sample_traits[coding->type].is_float ? I32 : coding->type;
    struct hcompress code = {(unsigned)sample_traits[type].size, .smooth = coding->smooth};
    if (!pad_for_bits(tile->packed))
        return false;
    if (!hcompress_open(&code, tile->packed->data, tile->packed->size))
        return tile_corrupt(tile, "its HCOMPRESS header is bad or truncated");
    if (size_mul(code.rows, code.columns) != tile->count)
        return tile_corrupt(tile, "its HCOMPRESS header does not match its pixels");
    if (!within_limit(tile) || !buffer_reuse(tile->scratch, hcompress_room(&code)) ||
        !make_elements(tile, type))
        return false;
    return hcompress_decode(&code, tile->elements->data, tile->scratch->data) ||
           tile_corrupt(tile, "its HCOMPRESS code is bad or truncated");
}

static bool unpack_plio(struct tile_unpacker *tile)
{
    int32_t *to = within_limit(tile) ? make_elements(tile, I32) : NULL;
    if (!to)
        return false;
    return plio_decode(to, (size_t)tile->count, tile->packed->data, tile->packed->size) ||
           tile_corrupt(tile, "its PLIO list is bad or truncated");
}

/* The width of the elements is taken from their total size, since it need not match ZBITPIX. */
static bool unpack_bytes(struct tile_unpacker *tile, const struct buffer *from,
                         const struct tile_coding *coding)
{
    const size_t size = (size_t)(from->size / tile->count), count = (size_t)tile->count;
    if (from->size % tile->count || !size || size > 8 || (size & (size - 1)))
        return tile_corrupt(tile, "its length does not match its pixels");
    void *to = make_elements(tile, type_of_size(size, sample_traits[coding->type].is_float));
    if (!to)
        return false;
    if (coding->method == TILE_SHUFFLED) {
        predictor_join(to, from->data, size, count, !host_is_big_endian());
        return true;
    }
    memcpy(to, from->data, from->size);
    if (size > 1 && !host_is_big_endian())
        kernels()->swap(to, size, count);
    return true;
}

bool tile_unpack(struct tile_unpacker *tile, const struct tile_coding *coding)
{
    const struct buffer *packed = tile->packed;
    const uint64_t too_many = tile->count * sizeof(double) + 1;
    switch (coding->method) {
    case TILE_RICE:
        return unpack_rice(tile, &coding->rice);
    case TILE_HCOMPRESS:
        return unpack_hcompress(tile, coding);
    case TILE_PLIO:
        return unpack_plio(tile);
    case TILE_PLAIN:
        return unpack_bytes(tile, packed, coding);
    default:
        return inflate_into(tile->inflater, WRAPPER_GZIP, packed->data, packed->size, tile->scratch,
                            too_many) &&
               (tile->scratch->size < too_many ||
                tile_corrupt(tile, "its length does not match its pixels")) &&
               unpack_bytes(tile, tile->scratch, coding);
    }
}
