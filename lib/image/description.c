#include "image/description.h"

#include <math.h>

const struct description *description_of(const struct image *image)
{
    static const struct description nothing = {.place.map = {{1, 0}, {0, 1}, {0, 0}}};
    return image->description ? image->description : &nothing;
}

struct description *description_edit(struct image *image, struct pool *pool)
{
    struct description *copy = pool_bytes(pool, sizeof *copy);
    if (copy) {
        *copy = *description_of(image);
        image->description = copy;
    }
    return copy;
}

struct channel image_channel(const struct image *image, size_t index)
{
    const struct description *known = description_of(image);
    if (index >= image->channels)
        return (struct channel){.type = image->type, .gain = 1};
    if (known->channel_count == image->channels)
        return known->channels[index];
    return (struct channel){.type = image->type, .gain = 1, .source = (uint32_t)index + 1};
}

struct channel *description_edit_channels(struct description *description,
                                          const struct image *image, size_t count,
                                          struct pool *pool)
{
    struct channel *channels = description ? pool_bytes(pool, count * sizeof *channels) : NULL;
    if (!channels)
        return NULL;
    for (size_t i = 0; i < count; i++)
        channels[i] = image_channel(image, i);
    description->channels = channels;
    description->channel_count = count;
    return channels;
}

bool image_pick_channels(struct image *image, const uint32_t *indices, uint32_t count,
                         struct pool *pool)
{
    const struct image whole = *image;
    image->channels = count;
    image->alpha = whole.alpha && count > 1 && indices[count - 1] == whole.channels - 1;
    image->spare = !image->alpha && (count == 2 || count == 4);
    image->tupltype = image_usual_tupltype(image);
    if (!image->description)
        return true;
    struct description *description = description_edit(image, pool);
    struct channel *channels = description_edit_channels(description, &whole, count, pool);
    if (!channels)
        return false;
    for (size_t i = 0; i < count; i++)
        channels[i] = image_channel(&whole, indices[i]);
    if (count == 1 && channels->unit) {
        image->unit = channels->unit;
        channels->unit = NULL;
    }
    return true;
}

bool description_places_planes(const struct description *description)
{
    for (size_t i = 0; i < cube_source_axes(&description->cube); i++)
        if (description->place.kind != PLACE_NONE || description->cube.axes[i].spacing != 0)
            return true;
    return false;
}

static size_t parity(double coordinate)
{
    return floor(coordinate) != 2 * floor(coordinate / 2);
}

struct bayer bayer_move(const struct bayer *bayer, const struct pixel_map *map)
{
    struct bayer moved = {.remark = bayer->remark};
    if (!*bayer->cell)
        return moved;
    if (!map_keeps_pixels(map))
        return (struct bayer){.remark = NULL};
    static const struct point centres[] = {{0.5, 0.5}, {1.5, 0.5}, {0.5, 1.5}, {1.5, 1.5}};
    for (size_t i = 0; i < COUNT_OF(centres); i++) {
        const struct point old = map_point(map, centres[i]);
        moved.cell[i] = bayer->cell[2 * parity(old.y) + parity(old.x)];
    }
    return moved;
}

bool image_note_move(struct image *image, const struct pixel_map *map, struct pool *pool)
{
    const struct pixel_map turn = {map->across, map->down, {0, 0}};
    if (image->tupltype && !strcmp(image->tupltype, TUPLTYPE_FLOW) && !map_is_identity(&turn))
        report_note(pool->report, "the vectors of flow keep their values, though the pixels that "
                                  "they count in are turned or scaled; a formula can mend them");
    if (!image->description)
        return true;
    struct description *description = description_edit(image, pool);
    if (!description)
        return false;
    description->place.map = map_compose(&description->place.map, map);
    description->bayer = bayer_move(&description->bayer, map);
    return true;
}

bool image_note_computed(struct image *image, struct pool *pool)
{
    image->worked_out = true;
    if (!image->description)
        return true;
    struct description *description = description_edit(image, pool);
    if (!description)
        return false;
    description->computed = true;
    if (!description->channels)
        return true;
    struct channel *channels = description_edit_channels(description, image, image->channels, pool);
    for (size_t i = 0; channels && i < image->channels; i++)
        channels[i].type = image->type;
    return channels != NULL;
}

static bool same_shape(const struct cube *a, const struct cube *b)
{
    bool same = a->count == b->count;
    for (size_t i = 0; same && i < a->count; i++)
        same = a->axes[i].length == b->axes[i].length;
    return same;
}

bool image_inherit(struct image *image, const struct image *other, struct pool *pool)
{
    const struct description *own = description_of(image), *theirs = description_of(other);
    const bool takes_place =
        !place_has_coordinates(&own->place) && theirs->place.kind > own->place.kind;
    const bool takes_cube = cube_planes(&own->cube) == 1 && cube_planes(&theirs->cube) > 1;
    if (!takes_place && !takes_cube)
        return true;
    struct description *description = description_edit(image, pool);
    if (!description)
        return false;
    /* A cube's coordinates are in its place, so they hold only where both are of one input. */
    if (takes_place)
        description->place = theirs->place;
    if (takes_cube || same_shape(&own->cube, &theirs->cube) || cube_planes(&own->cube) == 1)
        description->cube = theirs->cube;
    else
        description->cube.is_new = true;
    if (!takes_place && own->place.kind != PLACE_NONE)
        description->cube.is_new = true;
    return true;
}

void image_compare_places(const struct image *image, const struct image *other, const char *name,
                          struct report *report)
{
    const struct place *own = &description_of(image)->place;
    const struct place *theirs = &description_of(other)->place;
    const double distance = place_distance(own, theirs, image->width, (double)image->height);
    if (isinf(distance) && !places_share_system(own, theirs))
        report_note(report,
                    "the coordinate systems differ: this is in %.80s, and %.600s in %.80s; pixels "
                    "are paired as they are stored",
                    own->system, name, theirs->system);
    else if (distance >= 0.5 - 1e-6)
        report_note(report,
                    "the places differ: this lies up to %.4g pixels from %.800s; pixels are paired "
                    "as they are stored",
                    distance, name);
}

static const void *copy_bytes(struct pool *pool, const void *bytes, size_t size)
{
    void *copy = bytes ? pool_bytes(pool, size + 1) : NULL;
    return copy ? memcpy(copy, bytes, size) : NULL;
}

static void detach_text(const char **text, struct pool *pool)
{
    if (*text)
        *text = copy_bytes(pool, *text, strlen(*text) + 1);
}

static void detach_header(struct stored_header *header, struct pool *pool)
{
    detach_text(&header->format, pool);
    header->bytes = copy_bytes(pool, header->bytes, header->size);
}

static void detach_place(struct place *place, struct pool *pool)
{
    detach_text(&place->system, pool);
    struct grid *grid = place->grid ? pool_bytes(pool, sizeof *grid) : NULL;
    if (grid) {
        *grid = *place->grid;
        for (size_t i = 0; i < grid->dimension; i++)
            detach_text(&grid->units[i], pool);
    }
    place->grid = grid;
}

bool image_detach(struct image *image, struct pool *pool)
{
    return description_detach(image->description ? description_edit(image, pool) : NULL, image,
                              pool);
}

bool description_detach(struct description *d, struct image *image, struct pool *pool)
{
    detach_text(&image->unit, pool);
    detach_text(&image->tupltype, pool);
    if (!d)
        return !pool->report->failed;
    struct channel *channels =
        d->channels ? description_edit_channels(d, image, image->channels, pool) : NULL;
    for (size_t i = 0; channels && i < image->channels; i++) {
        detach_text(&channels[i].name, pool);
        detach_text(&channels[i].unit, pool);
    }
    for (size_t i = 0; i < d->cube.count; i++) {
        detach_text(&d->cube.axes[i].name, pool);
        detach_text(&d->cube.axes[i].unit, pool);
    }
    const bool is_one_header = d->place.header.bytes && d->place.header.bytes == d->header.bytes;
    detach_header(&d->header, pool);
    if (is_one_header)
        d->place.header = d->header;
    else
        detach_header(&d->place.header, pool);
    detach_header(&d->keys, pool);
    detach_place(&d->place, pool);
    detach_text(&d->bayer.remark, pool);
    d->listing = NULL;
    return !pool->report->failed;
}
