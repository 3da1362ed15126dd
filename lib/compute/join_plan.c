/* Works out what the joined image is: its size, its type, and what stays true of its parts. */
#include "compute/join.h"

#include "image/description.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* Moves the parts, so that they count from the result's top left corner. */
static bool plan_size(struct join *join)
{
    int64_t left = 0, top = 0, right = 0, bottom = 0;
    for (size_t i = 0; i < join_count(join); i++) {
        const struct part *part = join_part(join, i);
        left = part->x < left ? part->x : left;
        top = part->y < top ? part->y : top;
        right = part_right(part) > right ? part_right(part) : right;
        bottom = part_bottom(part) > bottom ? part_bottom(part) : bottom;
    }
    for (size_t i = 0; i < join_count(join); i++) {
        join_part(join, i)->x -= left;
        join_part(join, i)->y -= top;
    }
    const struct part *last = join_part(join, join_count(join) - 1);
    return image_set_size(&join->result, (uint64_t)(right - left), (uint64_t)(bottom - top),
                          last->first_channel + last->image.channels, join->pool->report);
}

static int compare_left_edges(const void *a, const void *b)
{
    const int64_t one = (*(const struct part *const *)a)->x,
                  other = (*(const struct part *const *)b)->x;
    return (one > other) - (one < other);
}

/* How far down row `y` and those below it are surely covered. `sorted` is by left edges. */
static int64_t covered_until(const struct join *join, const struct part *const *sorted, int64_t y)
{
    int64_t reach = 0, until = INT64_MAX;
    for (size_t i = 0; i < join_count(join) && sorted[i]->x <= reach; i++) {
        const struct part *part = sorted[i];
        if (part->y <= y && y < part_bottom(part) && part_right(part) > reach) {
            reach = part_right(part);
            until = part_bottom(part) < until ? part_bottom(part) : until;
        }
    }
    return reach == join->result.width ? until : y;
}

static bool has_gaps(const struct join *join)
{
    const size_t count = join_count(join);
    const struct part **sorted = join->kind == JOIN_MOSAIC
                                     ? pool_bytes(join->pool, count * sizeof(const struct part *))
                                     : NULL;
    if (!sorted)
        return false;
    for (size_t i = 0; i < count; i++)
        sorted[i] = join_part(join, i);
    qsort(sorted, count, sizeof(const struct part *), compare_left_edges);
    for (int64_t y = 0, until; y < (int64_t)join->result.height; y = until) {
        until = covered_until(join, sorted, y);
        if (until == y)
            return true;
    }
    return false;
}

static bool share_mark(const struct image *a, const struct image *b)
{
    if (a->holes != HOLES_MARKED || b->holes != HOLES_MARKED)
        return a->holes != HOLES_MARKED && b->holes != HOLES_MARKED;
    return a->nodata == b->nodata || (isnan(a->nodata) && isnan(b->nodata));
}

static void plan_type(struct join *join)
{
    struct image *result = &join->result;
    bool has_one_mark = true, has_wide_integers = false;
    for (size_t i = 0; i < join_count(join); i++) {
        const struct image *own = &join_part(join, i)->image;
        has_one_mark &= share_mark(own, &join_part(join, 0)->image);
        has_wide_integers |= own->type == U64 || own->type == I64;
        result->type = type_for_both(result->type, own->type);
        result->whole =
            (i == 0 || result->whole) && (own->whole || !sample_traits[own->type].is_float);
        result->worked_out &= own->worked_out;
        if (own->maxval != result->maxval && own->maxval && result->maxval)
            report_note(join->pool->report,
                        "the images' maxvals differ, as %" PRIu32 " and %" PRIu32
                        "; the stored levels are joined",
                        result->maxval, own->maxval);
        if (own->maxval != result->maxval)
            result->maxval = 0;
        if (own->scale != result->scale && own->scale > 0 && result->scale > 0)
            report_note(join->pool->report,
                        "the images' scales differ, as %g and %g; the stored values are joined",
                        result->scale, own->scale);
    }
    if (!has_one_mark && result->holes == HOLES_MARKED)
        result->holes = HOLES_WERE_MARKED;
    if (result->type == F16 || !has_one_mark || (result->holes != HOLES_MARKED && has_gaps(join)))
        result->type = type_for_both(result->type, F32);
    if (has_wide_integers && result->type == F64)
        report_note(join->pool->report, "precision lost: the images need 64-bit floats in common, "
                                        "which round integers beyond 2^53");
}

static struct channel channel_with_unit(const struct image *image, size_t index)
{
    struct channel channel = image_channel(image, index);
    if (!channel.unit)
        channel.unit = image->unit;
    return channel;
}

/* Where parts share a channel, it keeps what they agree on. */
static void merge_channel(struct channel *merged, const struct channel *own,
                          const struct join *join)
{
    merged->type = type_for_both(merged->type, own->type);
    if (!same_text(merged->name, own->name))
        merged->name = NULL;
    const bool units_clash = merged->unit && own->unit && !same_text(merged->unit, own->unit);
    if (units_clash || merged->gain != own->gain || merged->offset != own->offset) {
        report_note(join->pool->report, "the images differ in unit, scale or offset, which are "
                                        "dropped; the stored values are joined");
        *merged = (struct channel){merged->name, .type = merged->type, .gain = 1,
                                   .source = merged->source};
    }
}

static void plan_channels(struct join *join, struct channel *channels)
{
    struct image *result = &join->result;
    const bool adds_channels = join->kind == JOIN_CHANNELS;
    for (size_t i = 0; i < join_count(join); i++) {
        const struct part *part = join_part(join, i);
        for (size_t k = 0; k < part->image.channels; k++) {
            struct channel own = channel_with_unit(&part->image, k);
            own.source = i ? 0 : own.source;
            if (i && !adds_channels)
                merge_channel(&channels[k], &own, join);
            else
                channels[part->first_channel + k] = own;
        }
    }
    bool has_one_unit = true;
    for (size_t k = 0; k < result->channels; k++) {
        has_one_unit &= same_text(channels[k].unit, channels[0].unit);
        /* Of a channel's own type, only that of OpenEXR's halves and integers outlives a join. */
        if (result->holes != HOLES_MARKED && channels[k].type != F16 && !adds_channels &&
            result->type != join_part(join, 0)->image.type)
            channels[k].type = result->type;
    }
    result->unit = has_one_unit ? channels[0].unit : NULL;
    for (size_t k = 0; has_one_unit && k < result->channels; k++)
        channels[k].unit = NULL;
    if (adds_channels && join_count(join) > 1) {
        const struct image *last = &join_part(join, join_count(join) - 1)->image;
        result->alpha = last->alpha;
        result->opaque = last->opaque;
        result->spare = false;
        result->tupltype = result->maxval ? image_usual_tupltype(result) : NULL;
    }
}

/* The part's place, made to count from the result's corner. */
static struct place place_in_result(const struct part *part)
{
    struct place place = description_of(&part->image)->place;
    const struct pixel_map move = map_shift((double)-part->x, (double)-part->y);
    place.map = map_compose(&place.map, &move);
    return place;
}

/* The two places have grids. */
static bool share_pixel_size(const struct place *a, const struct place *b)
{
    const struct grid one = place_grid(a, &(struct cube){0});
    const struct grid other = place_grid(b, &(struct cube){0});
    for (size_t axis = 0; axis < 2; axis++)
        if (fabs(grid_spacing(&one, axis) / grid_spacing(&other, axis) - 1) > 1e-6)
            return false;
    return true;
}

static bool is_true_of(const struct place *place, const struct part *part)
{
    const struct place *own = &description_of(&part->image)->place;
    const struct pixel_map move = map_shift((double)part->x, (double)part->y);
    struct place there = *place;
    there.map = map_compose(&place->map, &move);
    if (own->kind == PLACE_SIZE && there.kind == PLACE_SIZE && own->grid && there.grid)
        return share_pixel_size(own, &there);
    if (own->kind != there.kind || !place_has_coordinates(own))
        return !place_has_coordinates(own);
    /* With no grid to tell by, only cuts from one source are known to belong together. */
    if (!own->grid || !there.grid)
        return there.map.corner.x == own->map.corner.x && there.map.corner.y == own->map.corner.y;
    return place_distance(own, &there, part->image.width, (double)part->image.height) < 0.5;
}

static void plan_place(const struct join *join, struct description *description)
{
    size_t best = 0;
    while (description_of(&join_part(join, best)->image)->place.kind != join->best_place)
        best++;
    description->place = place_in_result(join_part(join, best));
    bool is_true = true;
    for (size_t i = 0; join_is_side_by_side(join) && i < join_count(join); i++)
        is_true &= is_true_of(&description->place, join_part(join, i));
    if (is_true)
        return;
    description->place = (struct place){.map = map_shift(0, 0)};
    if (join->keeps)
        report_note(join->pool->report,
                    "dropped the coordinates, by which these images do not lie side by side");
}

static struct bayer common_bayer(const struct join *join)
{
    struct bayer common = {.remark = NULL};
    for (size_t i = 0; join->kind != JOIN_CHANNELS && i < join_count(join); i++) {
        const struct part *part = join_part(join, i);
        const struct pixel_map move = map_shift((double)-part->x, (double)-part->y);
        const struct bayer own = bayer_move(&description_of(&part->image)->bayer, &move);
        if (i && strcmp(own.cell, common.cell) != 0)
            return (struct bayer){.remark = NULL};
        common = own;
    }
    return common;
}

static bool lie_in_one_plane(const struct cube *a, const struct cube *b)
{
    const struct cube one = cube_pick(a), other = cube_pick(b);
    for (size_t i = 0; i < at_most(one.count, other.count); i++)
        if (one.axes[i].first != other.axes[i].first)
            return false;
    return true;
}

/* The description has the first part's cube. */
static void plan_cube(const struct join *join, struct description *description)
{
    struct cube *cube = &description->cube;
    const bool makes_cube = join->kind == JOIN_PLANES;
    bool is_whole = join_count(join) > 1 && cube_planes(cube) == join_count(join);
    bool is_one_plane = true;
    for (size_t i = 0; i < join_count(join); i++) {
        const struct cube *own = &description_of(&join_part(join, i)->image)->cube;
        is_whole &= own->plane == i;
        is_one_plane &= lie_in_one_plane(own, cube);
    }
    if (makes_cube && is_whole)
        return;
    if (join->keeps && !is_one_plane && description_places_planes(description))
        report_note(join->pool->report, "dropped the coordinates along the axes of the cube that "
                                        "these images were planes of");
    if (makes_cube)
        *cube = cube_of_list(join_count(join), 0);
    else
        *cube = is_one_plane ? cube_pick(cube) : (struct cube){0};
}

bool join_plan(struct join *join)
{
    struct image *result = &join->result;
    *result = join_part(join, 0)->image;
    if (!plan_size(join))
        return false;
    plan_type(join);
    struct description *description = description_edit(result, join->pool);
    struct channel *channels =
        description_edit_channels(description, result, result->channels, join->pool);
    if (!channels || !image_check_row(result, join->pool->report))
        return false;
    plan_channels(join, channels);
    plan_place(join, description);
    description->bayer = common_bayer(join);
    for (size_t i = 0; i < join_count(join); i++)
        description->computed |= description_of(&join_part(join, i)->image)->computed;
    plan_cube(join, description);
    return !join->pool->report->failed;
}
