#include "formats/exr/layout.h"

#include "formats/exr/attributes.h"
#include "formats/exr/frame.h"
#include "text/text.h"

#include <stdio.h>
#include <stdlib.h>

/* The smallest that holds the values, or else the nearest. Holes need a float. */
static enum sample_type column_type(enum sample_type own, const struct image *image, bool halves)
{
    if (own == U32 && image->holes != HOLES_MARKED)
        return U32;
    return halves || own == F16 || sample_traits[own].size == 1 ? F16 : F32;
}

/* Numbers have as many digits each, so that they sort as they count. */
static const char *usual_name(const struct image *image, uint32_t index, struct pool *pool)
{
    static const char *const colours[] = {"R", "G", "B"};
    const uint32_t count = image_colours(image);
    if (index == count)
        return "A";
    if (count <= COUNT_OF(colours))
        return count == 1 ? "Y" : colours[index];
    char name[32];
    const int digits = snprintf(name, sizeof name, "%u", (unsigned)count);
    snprintf(name, sizeof name, "channel%0*u", (int)at_most((size_t)digits, 5),
             (unsigned)index + 1);
    char *copy = pool_bytes(pool, sizeof name);
    return copy ? memcpy(copy, name, sizeof name) : "";
}

static bool is_valid_name(const char *name)
{
    for (const char *c = name; *c; c++)
        if ((uint8_t)*c < ' ' || *c == 0x7f)
            return false;
    return *name && strlen(name) <= EXR_NAME_MAX;
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const struct exr_column *)a)->name, ((const struct exr_column *)b)->name);
}

/* False if the names will not do. */
static bool name_columns(struct exr_column *columns, const struct image *image, bool uses_own,
                         struct pool *pool)
{
    for (struct exr_column *column = columns; column < columns + image->channels; column++) {
        const char *own = uses_own ? image_channel(image, column->channel).name : NULL;
        column->name = own ? own : usual_name(image, column->channel, pool);
    }
    qsort(columns, image->channels, sizeof *columns, by_name);
    for (size_t i = 0; i < image->channels; i++)
        if (!is_valid_name(columns[i].name) || (i && !by_name(&columns[i - 1], &columns[i])))
            return false;
    return true;
}

static void choose_columns(struct exr_layout *layout, const struct image *image, struct pool *pool)
{
    for (uint32_t i = 0; i < image->channels; i++) {
        const enum sample_type type =
            column_type(image_channel(image, i).type, image, layout->halves);
        layout->columns[i] = (struct exr_column){.type = type, .channel = i};
        layout->pixel_size += sample_traits[type].size;
    }
    if (name_columns(layout->columns, image, true, pool))
        return;
    name_columns(layout->columns, image, false, pool);
    if (!pool->report->failed)
        report_note(pool->report, "renamed the channels, since EXR needs names that differ and are "
                                  "1 to 255 printable bytes");
}

/* A name is followed by the type, four bytes of flags, and the sampling in x and y. */
static void put_channels(struct exr_layout *layout, size_t count)
{
    enum { AFTER_NAME = 16 };
    size_t size = 1;
    for (size_t i = 0; i < count; i++)
        size += strlen(layout->columns[i].name) + 1 + AFTER_NAME;
    exr_start_attribute(layout->header, "channels", "chlist", (uint32_t)size);
    for (const struct exr_column *c = layout->columns; c < layout->columns + count; c++) {
        const uint8_t rest[AFTER_NAME] = {(uint8_t)exr_type_number(c->type), [8] = 1, [12] = 1};
        buffer_append(layout->header, c->name, strlen(c->name) + 1);
        buffer_append(layout->header, rest, sizeof rest);
        layout->has_long_name |= strlen(c->name) > EXR_SHORT_NAME_MAX;
    }
    buffer_append(layout->header, "", 1);
}

static void put_byte(struct buffer *header, const char *name_and_type, uint8_t value)
{
    exr_put_attribute(header, &(struct exr_attribute){name_and_type, name_and_type, &value, 1});
}

/* These say which objects the samples of a channel stand for. */
static bool names_objects(const struct exr_attribute *attribute)
{
    return starts_with(attribute->name, "cryptomatte/") || !strcmp(attribute->type, "idmanifest");
}

static void put_kept(struct exr_layout *layout, const struct description *description,
                     struct pool *pool)
{
    const struct exr_attributes kept = exr_parse_attributes(&description->header, pool);
    if (kept.had_flaw)
        report_note(pool->report, "dropped what is malformed among the kept attributes");
    layout->had_siblings = exr_find_attribute(&kept, "chunkCount", "int") != NULL;
    for (size_t i = 0; i < kept.count; i++) {
        const struct exr_attribute *attribute = &kept.at[i];
        const bool is_bad_name =
            !strcmp(attribute->name, "name") && strcmp(attribute->type, "string") != 0;
        if (is_bad_name || exr_is_left_behind(attribute->name, attribute->type) ||
            exr_is_of_frame(attribute->name))
            continue;
        if ((description->computed || layout->halves) && names_objects(attribute))
            report_note(pool->report,
                        "dropped the manifest of object ids, since values were changed");
        else
            exr_put_attribute(layout->header, attribute);
    }
}

bool exr_lay_out(struct exr_layout *layout, const struct image *image, struct pool *pool)
{
    enum { INCREASING_Y };
    layout->columns = pool_bytes(pool, image->channels * sizeof *layout->columns);
    layout->header = buffer_new(pool);
    if (!layout->columns || !layout->header)
        return false;
    choose_columns(layout, image, pool);
    put_kept(layout, description_of(image), pool);
    put_channels(layout, image->channels);
    put_byte(layout->header, "compression", (uint8_t)layout->compression);
    put_byte(layout->header, "lineOrder", INCREASING_Y);
    layout->top = exr_put_frame(layout->header, image, pool);
    return !pool->report->failed;
}
