#include "formats/fits/tiles.h"

#include "formats/fits/tile_decoder.h"

enum { SLOTS = 3 };

/* The tiles that lie side by side along axis 1, decoded one after the other. */
struct band {
    uint64_t number;
    struct buffer *samples; /* empty if there is no band yet */
};

/* These last as long as the HDU, since a tile may span planes. */
struct tiles {
    const struct hdu *hdu;
    struct tile_decoder *decoder;
    enum sample_type type;
    size_t axis_count;
    uint64_t sides[AXES_MAX];
    struct band bands[SLOTS];
};

static struct tiles *open_tiles(struct hdu *hdu)
{
    struct tiles *tiles = pool_object(&hdu->pool, sizeof *tiles, NULL);
    if (!tiles)
        return NULL;
    tiles->hdu = hdu;
    tiles->axis_count = hdu->axis_count;
    uint64_t count = 1;
    for (size_t i = 0; i < hdu->axis_count; i++) {
        const struct numbered_key key = numbered_key("ZTILE", i + 1);
        uint64_t side = i ? 1 : hdu->axes[0];
        if (cards_size(hdu->cards, key.text, &side) && !side) {
            report_error(hdu->pool.report, "bad %s: it must be above 0", key.text);
            return NULL;
        }
        tiles->sides[i] = side < hdu->axes[i] ? side : hdu->axes[i];
        count *= divide_up(hdu->axes[i], tiles->sides[i]);
    }
    for (size_t i = 0; i < SLOTS; i++)
        tiles->bands[i].samples = buffer_new(&hdu->pool);
    tiles->decoder = tile_decoder_new(hdu, count, &tiles->type);
    return tiles->decoder ? tiles : NULL;
}

/* A row's band, how many rows each tile of that band has, and which of them this is. */
struct place {
    uint64_t band, rows, row;
};

/* `row` counts through all the planes. Tiles at an edge are cut short. */
static struct place locate(const struct tiles *tiles, uint64_t row)
{
    struct place place = {0, 1, 0};
    uint64_t bands = 1;
    for (size_t i = 1; i < tiles->axis_count; i++) {
        const uint64_t axis = tiles->hdu->axes[i], side = tiles->sides[i];
        const uint64_t at = row % axis, left = axis - (at - at % side);
        place.band += at / side * bands;
        place.row += at % side * place.rows;
        place.rows *= left < side ? left : side;
        bands *= divide_up(axis, side);
        row /= axis;
    }
    return place;
}

static const uint8_t *band_at(struct tiles *tiles, struct place place, size_t slot)
{
    for (size_t i = 0; i < SLOTS; i++)
        if (tiles->bands[i].samples->size && tiles->bands[i].number == place.band)
            return tiles->bands[i].samples->data;
    struct band *band = &tiles->bands[slot];
    const uint64_t width = tiles->hdu->axes[0], side = tiles->sides[0];
    band->number = place.band;
    band->samples->size = 0;
    for (uint64_t x = 0, tile = place.band * divide_up(width, side); x < width; x += side, tile++)
        if (!tile_decode(tiles->decoder, tile, at_most(width - x, (size_t)side) * place.rows,
                         band->samples))
            return NULL;
    return band->samples->data;
}

struct tiled {
    struct raster raster;
    struct tiles *tiles;
    uint64_t first_row, last_read;
    size_t slot;
};

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    const struct tiled *tiled = (struct tiled *)raster;
    const struct place place = locate(tiled->tiles, tiled->first_row + y);
    const uint8_t *band = band_at(tiled->tiles, place, tiled->slot);
    const size_t size = image_pixel_size(&raster->image), side = (size_t)tiled->tiles->sides[0];
    for (size_t done = 0, part; band && done < count; done += part) {
        const size_t within = (x + done) % side, left = x + done - within;
        const size_t width = at_most(raster->image.width - left, side);
        part = at_most(count - done, width - within);
        memcpy((uint8_t *)to + done * size,
               band + (left * place.rows + place.row * width + within) * size, part * size);
    }
    return band != NULL;
}

/* For a reader that goes backwards, so do the rows; else it would have each band decoded thrice. */
static bool read_tiled(struct raster *raster, uint64_t first, size_t count, void *to)
{
    struct tiled *tiled = (struct tiled *)raster;
    const bool backwards = first < tiled->last_read;
    tiled->last_read = first;
    for (size_t part; backwards && count; count -= part) {
        part = at_most((first + count - 1) % raster->image.width + 1, count);
        if (!raster_read_pieces(raster, first + count - part, part,
                                (uint8_t *)to + (count - part) * image_pixel_size(&raster->image),
                                read_piece))
            return false;
    }
    return raster_read_pieces(raster, first, count, to, read_piece);
}

struct raster *tiles_raster(struct hdu *hdu, struct pool *pool, const struct image *image,
                            uint64_t first, size_t slot)
{
    if (!hdu->tiles)
        hdu->tiles = open_tiles(hdu);
    struct tiled *tiled =
        hdu->tiles ? raster_new(pool, sizeof *tiled, image, read_tiled, true) : NULL;
    if (!tiled)
        return NULL;
    tiled->tiles = hdu->tiles;
    tiled->first_row = first * hdu->axes[1];
    tiled->slot = slot;
    tiled->raster.image.type = hdu->tiles->type;
    tiled->raster.image.byte_order = host_order();
    tiled->raster.image.whole = !sample_traits[hdu->type].is_float;
    return &tiled->raster;
}
