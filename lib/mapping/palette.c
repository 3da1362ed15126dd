#include "mapping/palette.h"

#include "raster/channels.h"
#include "raster/convert.h"

#include <inttypes.h>

static const uint32_t gray[] = {0x000000, 0xffffff};

/* Black through blue, magenta, orange and yellow to white, as thermal cameras show heat. */
static const uint32_t iron[] = {0x000000, 0x08005c, 0x30008a, 0x610099, 0x8c009c, 0xae0498,
                                0xc4128c, 0xd52a6c, 0xe2442a, 0xec5c08, 0xf37502, 0xf99000,
                                0xfdb000, 0xfecb08, 0xffe23c, 0xfff4a4, 0xffffff};

/*
 * Every fifth of the 256 published colours. Inferno and viridis are by Nathaniel Smith, Stefan van
 * der Walt and Eric Firing; turbo is by Anton Mikhailov.
 */
static const uint32_t inferno[] = {
    0x000004, 0x02020c, 0x050417, 0x0a0722, 0x10092d, 0x160b39, 0x1e0c45, 0x260c51, 0x2f0a5b,
    0x380962, 0x400a67, 0x490b6a, 0x510e6c, 0x59106e, 0x61136e, 0x69166e, 0x71196e, 0x781c6d,
    0x801f6c, 0x88226a, 0x902568, 0x982766, 0xa02a63, 0xa82e5f, 0xb0315b, 0xb73557, 0xbf3952,
    0xc63d4d, 0xcc4248, 0xd34743, 0xd94d3d, 0xdf5337, 0xe45a31, 0xe9612b, 0xed6925, 0xf1711f,
    0xf47918, 0xf78212, 0xf98b0b, 0xfa9407, 0xfb9d07, 0xfca60c, 0xfcb014, 0xfbba1f, 0xfac42a,
    0xf8cd37, 0xf6d746, 0xf4e156, 0xf2ea69, 0xf2f27d, 0xf5f992, 0xfcffa4};
static const uint32_t viridis[] = {
    0x440154, 0x46085c, 0x471063, 0x481769, 0x481d6f, 0x482475, 0x472a7a, 0x46307e, 0x453781,
    0x433d84, 0x414287, 0x3f4889, 0x3d4e8a, 0x3a538b, 0x38598c, 0x355e8d, 0x33638d, 0x31688e,
    0x2e6d8e, 0x2c718e, 0x2a768e, 0x297b8e, 0x27808e, 0x25848e, 0x23898e, 0x218e8d, 0x20928c,
    0x1f978b, 0x1e9c89, 0x1fa188, 0x21a585, 0x24aa83, 0x28ae80, 0x2eb37c, 0x35b779, 0x3dbc74,
    0x46c06f, 0x50c46a, 0x5ac864, 0x65cb5e, 0x70cf57, 0x7cd250, 0x89d548, 0x95d840, 0xa2da37,
    0xb0dd2f, 0xbddf26, 0xcae11f, 0xd8e219, 0xe5e419, 0xf1e51d, 0xfde725};
static const uint32_t turbo[] = {
    0x30123b, 0x36215f, 0x3b2f80, 0x3f3e9c, 0x424bb5, 0x4559cb, 0x4666dd, 0x4773eb, 0x4680f6,
    0x458cfd, 0x4099ff, 0x38a5fb, 0x2fb2f4, 0x27bee9, 0x1fc9dd, 0x1ad4d0, 0x18ddc2, 0x1ae4b6,
    0x22ebaa, 0x2ff19b, 0x3ff68a, 0x52fa7a, 0x65fd69, 0x79fe59, 0x8bff4b, 0x9cfe40, 0xa9fb39,
    0xb7f735, 0xc3f134, 0xd0ea34, 0xdbe236, 0xe5d938, 0xeecf3a, 0xf5c53a, 0xfaba39, 0xfdae35,
    0xfea130, 0xfe932a, 0xfc8423, 0xf9751d, 0xf46617, 0xef5811, 0xe84b0c, 0xe14109, 0xd83706,
    0xce2d04, 0xc32503, 0xb71d02, 0xa91601, 0x9b0f01, 0x8b0902, 0x7a0403};

/* Blue through a light grey to red. The two sides are about equally light at each distance. */
static const uint32_t diverging[] = {0x123c8c, 0x2f6cbc, 0x6a9fd8, 0xb1cde9, 0xf4f3f1,
                                     0xf3bda6, 0xe2836a, 0xc0413a, 0x861020};

static const struct {
    const uint32_t *stops;
    size_t count;
} built_in[] = {{gray, COUNT_OF(gray)},       {iron, COUNT_OF(iron)},
                {inferno, COUNT_OF(inferno)}, {viridis, COUNT_OF(viridis)},
                {turbo, COUNT_OF(turbo)},     {diverging, COUNT_OF(diverging)}};

static uint16_t rescale(uint64_t value, uint64_t from, uint64_t to)
{
    return (uint16_t)((2 * value * to + from) / (2 * from));
}

struct colour colour_scaled(uint32_t rgb, uint32_t maxval)
{
    return (struct colour){{rescale(rgb >> 16, 255, maxval), rescale(rgb >> 8 & 0xff, 255, maxval),
                            rescale(rgb & 0xff, 255, maxval)}};
}

bool palette_built_in(struct palette *palette, size_t index, struct pool *pool)
{
    struct colour *stops = pool_bytes(pool, built_in[index].count * sizeof *stops);
    *palette = (struct palette){stops, built_in[index].count, built_in[index].stops == diverging};
    for (size_t i = 0; stops && i < palette->count; i++)
        stops[i] = colour_scaled(built_in[index].stops[i], UINT16_MAX);
    return stops != NULL;
}

bool palette_from_row(struct palette *palette, struct raster *raster, struct pool *pool)
{
    raster = raster_cast(raster_opaque_picture(raster, "a palette"), U16);
    if (!raster)
        return false;
    const struct image *image = &raster->image;
    if (image->height != 1 || image->width > UINT16_MAX + 1)
        return FAIL(raster_report(raster),
                    "a palette is one row of up to 65536 colours, not %" PRIu32 "x%" PRIu64,
                    image->width, image->height);
    struct colour *stops = pool_bytes(pool, image->width * sizeof *stops);
    *palette = (struct palette){.stops = stops, .count = image->width};
    for (struct cursor c = {.raster = raster}; stops && cursor_next(&c);)
        for (size_t i = 0; i < 3 * c.count; i++)
            stops[c.first + i / 3].rgb[i % 3] = rescale(
                level_at(c.data, U16, image->channels == 3 ? i : i / 3), image->maxval, UINT16_MAX);
    return stops && !raster_report(raster)->failed;
}

void palette_spread(const struct palette *palette, struct colour *colours, uint32_t maxval)
{
    for (uint64_t level = 0; level <= maxval; level++) {
        const uint64_t place = level * (palette->count - 1), past = place % maxval;
        const struct colour *below = &palette->stops[place / maxval], *above = below + (past != 0);
        for (size_t i = 0; i < 3; i++)
            colours[level].rgb[i] =
                rescale(below->rgb[i] * (maxval - past) + above->rgb[i] * past, UINT16_MAX, 1);
    }
}

/* The square of the distance from a colour to the nearest of a palette's, in 8-bit levels. */
static uint32_t distance_from(const struct colour *colours, uint32_t rgb)
{
    const struct colour own = colour_scaled(rgb, UINT8_MAX);
    uint32_t least = UINT32_MAX;
    for (size_t level = 0; level <= UINT8_MAX; level++) {
        uint32_t distance = 0;
        for (size_t i = 0; i < 3; i++) {
            const int gap = own.rgb[i] - colours[level].rgb[i];
            distance += (uint32_t)(gap * gap);
        }
        least = distance < least ? distance : least;
    }
    return least;
}

uint32_t palette_missing_colour(const struct palette *palette)
{
    enum { MAGENTA = 0xff00ff, FAR_ENOUGH = 80 * 80 };
    /* The quieter ones come first. */
    static const uint32_t candidates[] = {0xa8a8a8, 0x505050, MAGENTA, 0x00c800, 0x00ffff, 0};
    if (!palette->count)
        return MAGENTA;
    struct colour colours[UINT8_MAX + 1];
    palette_spread(palette, colours, UINT8_MAX);
    uint32_t best = MAGENTA, farthest = 0;
    for (size_t i = 0; i < COUNT_OF(candidates) && farthest < FAR_ENOUGH; i++) {
        const uint32_t distance = distance_from(colours, candidates[i]);
        best = distance > farthest ? candidates[i] : best;
        farthest = distance > farthest ? distance : farthest;
    }
    return best;
}
