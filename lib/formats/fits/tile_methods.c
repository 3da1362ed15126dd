#include "formats/fits/tile_methods.h"

#include "codecs/predictor.h"
#include "raster/kernels.h"
#include "reading/header.h"
#include "text/number.h"

#include <inttypes.h>
#include <strings.h>

enum { RICE_BLOCK_MAX = 4096 };

/* HCOMPRESS and PLIO can make any number of pixels from a few bytes. */
enum { FREE_PIXELS = 1 << 28, FREE_SIDE = 1 << 20, PIXELS_PER_BYTE = 1024 };

/* The ZVALn that goes with the ZNAMEn of this name, or else a key that no card has. */
static struct numbered_key parameter(const struct buffer *cards, const char *name)
{
    for (size_t i = 0; i < cards_count(cards); i++) {
        struct card card;
        uint64_t number;
        cards_parse(cards, i, &card);
        if (key_listed(card.key, "ZNAME# ") && !strcasecmp(trim(card.value), name) &&
            parse_uint(card.key + strlen("ZNAME"), &number))
            return numbered_key("ZVAL", number);
    }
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
    *rice = (struct rice){.bytepix = (unsigned)bytepix, .block = (size_t)block};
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
    tile->planes = buffer_new(pool);
    tile->inflated = buffer_new(pool);
    tile->hcompress = hcompress_new(pool);
    tile->inflater = inflater_new(pool);
    return !pool->report->failed;
}

bool tile_corrupt(const struct tile_unpacker *tile, const char *why)
{
    return FAIL(tile->inflated->report, "tile %" PRIu64 " is corrupt: %s", tile->number + 1, why);
}

static enum sample_type type_of_size(size_t size, bool floats)
{
    return size == 1 ? U8 : size == 2 ? I16 : size == 4 ? (floats ? F32 : I32) : floats ? F64 : I64;
}

static bool start_rice(struct tile_unpacker *tile)
{
    tile->type = type_of_size(tile->coding.rice.bytepix, false);
    rice_start(&tile->coding.rice, tile->packed, tile->packed_size);
    return true;
}

static bool within_limit(const struct tile_unpacker *tile, size_t longest_side)
{
    const bool is_vast = tile->count > FREE_PIXELS;
    if ((!is_vast && longest_side <= FREE_SIDE) ||
        tile->count / PIXELS_PER_BYTE <= tile->packed_size)
        return true;
    return FAIL(tile->inflated->report,
                "tile %" PRIu64 " is over the limit of %s: it claims %" PRIu64 " from %zu bytes",
                tile->number + 1, is_vast ? "2^28 pixels" : "2^20 pixels on a side", tile->count,
                tile->packed_size);
}

static bool start_hcompress(struct tile_unpacker *tile)
{
    struct hcompress *code = tile->hcompress;
    tile->type = sample_traits[tile->coding.type].is_float ? I32 : tile->coding.type;
    if (!hcompress_open(code, tile->packed, tile->packed_size))
        return tile_corrupt(tile, "its HCOMPRESS header is bad or truncated");
    const size_t rows = code->transform.rows, columns = code->transform.columns;
    if (size_mul(rows, columns) != tile->count)
        return tile_corrupt(tile, "its HCOMPRESS header does not match its pixels");
    if (!within_limit(tile, rows > columns ? rows : columns))
        return false;
    return hcompress_read(code, tile->coding.smooth) ||
           tile_corrupt(tile, "its HCOMPRESS code is bad or truncated");
}

static bool start_plio(struct tile_unpacker *tile)
{
    tile->type = I32;
    if (!plio_start(&tile->plio, tile->packed, tile->packed_size))
        return tile_corrupt(tile, "its PLIO list is bad or truncated");
    return within_limit(tile, 0);
}

/* The width of the elements is taken from their total size, since it need not match ZBITPIX. */
static bool start_bytes(struct tile_unpacker *tile, size_t total)
{
    const size_t size = (size_t)(total / tile->count);
    if (total % tile->count || (size != 1 && size != 2 && size != 4 && size != 8))
        return tile_corrupt(tile, "its length does not match its pixels");
    tile->type = type_of_size(size, sample_traits[tile->coding.type].is_float);
    tile->taken = 0;
    return true;
}

static bool start_gzip(struct tile_unpacker *tile)
{
    const uint64_t too_many = tile->count * (sizeof(double) + 1);
    return inflate_into(tile->inflater, WRAPPER_GZIP, tile->packed, tile->packed_size,
                        tile->inflated, too_many) &&
           start_bytes(tile, tile->inflated->size);
}

bool tile_start(struct tile_unpacker *tile, const struct tile_coding *coding, const uint8_t *packed,
                size_t size)
{
    tile->coding = *coding;
    tile->packed = packed;
    tile->packed_size = size;
    switch (coding->method) {
    case TILE_RICE:
        return start_rice(tile);
    case TILE_HCOMPRESS:
        return start_hcompress(tile);
    case TILE_PLIO:
        return start_plio(tile);
    case TILE_PLAIN:
        return start_bytes(tile, tile->packed_size);
    default:
        return start_gzip(tile);
    }
}

static bool take_plio(struct tile_unpacker *tile, int32_t *to, size_t count)
{
    const int32_t offset = tile->coding.plio_offset;
    if (!plio_take(&tile->plio, to, count))
        return tile_corrupt(tile, "its PLIO list is bad or truncated");
    for (size_t i = 0; offset && i < count; i++)
        to[i] += offset;
    return true;
}

static bool take_bytes(struct tile_unpacker *tile, const uint8_t *from, void *to, size_t count)
{
    const size_t size = sample_traits[tile->type].size;
    memcpy(to, from + tile->taken * size, count * size);
    if (size > 1 && !host_is_big_endian())
        kernels()->swap(to, size, count);
    tile->taken += count;
    return true;
}

/* The run's part of each byte plane is gathered first. */
static bool take_shuffled(struct tile_unpacker *tile, void *to, size_t count)
{
    const size_t size = sample_traits[tile->type].size;
    const uint8_t *first = tile->inflated->data + tile->taken;
    uint8_t *planes = buffer_reuse(tile->planes, count * size);
    if (!planes)
        return false;
    for (size_t i = 0; i < size; i++)
        memcpy(planes + i * count, first + i * tile->count, count);
    predictor_join(to, planes, size, count, !host_is_big_endian());
    tile->taken += count;
    return true;
}

bool tile_take(struct tile_unpacker *tile, void *to, size_t count)
{
    switch (tile->coding.method) {
    case TILE_RICE:
        return rice_take(&tile->coding.rice, to, count) ||
               tile_corrupt(tile, "its Rice code is bad or truncated");
    case TILE_HCOMPRESS:
        h_inverse_take(&tile->hcompress->transform, to, sample_traits[tile->type].size, count);
        return true;
    case TILE_PLIO:
        return take_plio(tile, to, count);
    case TILE_PLAIN:
        return take_bytes(tile, tile->packed, to, count);
    case TILE_GZIP:
        return take_bytes(tile, tile->inflated->data, to, count);
    default:
        return take_shuffled(tile, to, count);
    }
}
