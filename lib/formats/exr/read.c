/* Walks the parts of an OpenEXR file, and gives an image for each that -layer allows. */
#include "formats/exr/exr.h"

#include "formats/exr/attributes.h"
#include "formats/exr/chunks.h"
#include "formats/exr/describe.h"
#include "formats/exr/pixels.h"
#include "reading/reader.h"
#include "reading/recognise.h"

#include <inttypes.h>

struct wishes {
    const char *layer;
};

static const struct option rows[] = {
    {"layer", "NAME", "take this channel, layer or part", option_text,
     .at = offsetof(struct wishes, layer)},
};
static const struct option_group layer_options = {OPTIONS(rows, struct wishes, NULL)};

struct walk {
    struct pool pool; /* lasts as long as the file */
    struct exr_file file;
    size_t next;
    struct exr_part *part;
    struct exr_choice choice;
    struct exr_list order;
    bool found; /* in any file of the stream */
};

static void release(void *walk)
{
    pool_clear(&((struct walk *)walk)->pool);
}

static struct walk *walk_of(struct reader *reader)
{
    return reader_state(reader, sizeof(struct walk), release);
}

/* Alpha is marked only where it is the last channel. */
static bool set_channels(struct reader *reader, struct image *image, struct exr_list list)
{
    const struct exr_channel *first = list.channels[0], *last = list.channels[list.count - 1];
    image->type = exr_list_type(list, reader_keeps(reader));
    if (!image_set_size(image, image->width, image->height, list.count, &reader->report))
        return false;
    const bool fills_pfm = list.count == 3 && !reader_keeps(reader);
    image->alpha = !fills_pfm && last != first && last->layer == first->layer && exr_is_alpha(last);
    image->spare = !image->alpha && (list.count == 2 || list.count == 4);
    image->tupltype =
        reader_keeps(reader) && exr_is_colour(list) ? image_usual_tupltype(image) : NULL;
    return true;
}

/* The first channels of the order make the image, unless -channel picks among all of them. */
static bool pick_channels(struct reader *reader, const struct walk *walk, struct exr_list *list)
{
    const struct entry *entry = &reader->entry;
    const struct exr_list all = walk->order;
    *list = (struct exr_list){all.channels, entry->image.channels};
    if (!reader_pick_channels(reader, (uint32_t)all.count) || !entry->picked)
        return !reader->report.failed;
    list->count = entry->picked_count;
    list->channels = pool_bytes(&reader->image_pool, list->count * sizeof(struct exr_channel *));
    for (size_t i = 0; list->channels && i < list->count; i++) {
        if (entry->picked[i] >= all.count)
            return FAIL(&reader->report, "-channel=%" PRIu32 ": the %s has %zu channel%s",
                        entry->picked[i] + 1, walk->choice.origin == FROM_PART ? "part" : "layer",
                        all.count, plural(all.count));
        list->channels[i] = all.channels[entry->picked[i]];
    }
    return list->channels != NULL;
}

static void note_losses(struct reader *reader, const struct walk *walk)
{
    const bool has_option = settings_offers(reader->settings, &layer_options);
    const bool is_picked = walk->choice.origin == BY_NAME || reader->entry.picked;
    const uint32_t taken = reader->entry.image.channels;
    if (!is_picked && taken == walk->choice.count && taken < walk->order.count)
        exr_note_left_out(walk->part, &walk->choice,
                          has_option ? "-layer" : TOOL("exrtopfm") " -layer",
                          settings_offers(reader->settings, &keep_options), &reader->image_pool);
    if (walk->part->lacks_attribute)
        report_note(&reader->report,
                    "dropped an attribute, since -keep holds at most 8 MiB of them");
}

static struct raster *open_part(struct reader *reader)
{
    struct walk *walk = walk_of(reader);
    struct exr_list picked;
    if (!exr_is_readable(walk->part))
        exr_refuse_part(walk->part, &reader->report);
    if (reader->report.failed || !pick_channels(reader, walk, &picked) ||
        !exr_survey(&walk->file, walk->part))
        return NULL;
    note_losses(reader, walk);
    struct image image = reader->entry.image;
    if (!set_channels(reader, &image, picked))
        return NULL;
    return exr_raster(&reader->image_pool, &image, &walk->file, walk->part, picked);
}

/* A part that cannot be read has no say until the end of the file must be found. */
static bool finish_part(struct reader *reader)
{
    struct walk *walk = walk_of(reader);
    if (!exr_is_readable(walk->part))
        return true;
    if (!exr_survey(&walk->file, walk->part))
        return false;
    source_seek(reader->source, walk->file.end);
    return true;
}

/* A pixel's coordinates are those that the windows are given in. */
static void describe_place(const struct exr_part *part, struct description *description,
                           struct pool *pool)
{
    struct grid *grid = pool_bytes(pool, sizeof *grid);
    if (!grid)
        return;
    *grid = grid_of_pixels(0);
    grid->origin[0] = part->window[0];
    grid->origin[1] = part->window[1];
    description->place.kind = PLACE_FRAME;
    description->place.grid = grid;
    description->place.header = description->header;
}

static void describe(struct reader *reader, struct description *description)
{
    const struct walk *walk = walk_of(reader);
    const struct image *image = &reader->entry.image;
    struct pool *pool = &reader->image_pool;
    struct channel *channels = description_edit_channels(description, image, image->channels, pool);
    for (size_t i = 0; channels && i < image->channels; i++) {
        channels[i].name = walk->order.channels[i]->name;
        channels[i].type = walk->order.channels[i]->type;
    }
    struct buffer *attributes = walk->part->attributes;
    if (attributes && walk->file.part_count > 1)
        exr_mark_as_part(attributes, (uint32_t)walk->part->chunk_count);
    if (attributes)
        description->header = (struct stored_header){"exr", attributes->data, attributes->size};
    describe_place(walk->part, description, pool);
    struct listing *listing = description->listing;
    if (!listing)
        return;
    listing->parts_may_differ = walk->file.is_multipart;
    fields_add_count(&listing->location, "part", walk->next);
    exr_describe(walk->part, &walk->choice, &listing->header);
}

static size_t count_channels(const struct reader *reader, const struct walk *walk)
{
    if (reader_keeps(reader) && walk->choice.origin != BY_NAME)
        return walk->order.count;
    const size_t named = at_most(reader->channels_named, walk->order.count);
    return named > walk->choice.count ? named : walk->choice.count;
}

static bool give_part(struct reader *reader, struct walk *walk)
{
    walk->found = true;
    walk->order = exr_order(walk->part, &walk->choice, &reader->image_pool);
    if (!walk->order.count)
        return false;
    const struct exr_list given = {walk->order.channels, count_channels(reader, walk)};
    reader->entry = (struct entry){.image = {.format = "exr",
                                             .width = walk->part->width,
                                             .height = walk->part->height,
                                             .byte_order = BYTES_LITTLE,
                                             .row_order = ROWS_TOP_DOWN},
                                   .open = open_part,
                                   .finish = finish_part};
    return set_channels(reader, &reader->entry.image, given);
}

static void leave_file(struct reader *reader, struct walk *walk, const char *layer)
{
    struct exr_file *file = &walk->file;
    reader->resume = NULL;
    reader->part = NULL;
    for (size_t i = 0; i < file->part_count; i++)
        if (!exr_survey(file, &file->parts[i]))
            return;
    source_seek(file->source, file->end);
    source_stop_holding(file->source);
    if (!walk->found && signature_match(file->source, exr_label.signature) != MATCH_YES)
        exr_refuse_layer(file->parts, file->part_count, layer, &walk->pool);
}

static bool next_part(struct reader *reader)
{
    struct walk *walk = walk_of(reader);
    const struct wishes *wishes = settings_of(reader->settings, &layer_options);
    const char *layer = wishes->layer;
    while (walk->next < walk->file.part_count) {
        reader->part = reader->number ? "image" : NULL;
        reader->part_number = reader->number + 1;
        walk->part = &walk->file.parts[walk->next++];
        if (!exr_find_layers(walk->part, &reader->image_pool))
            return false;
        walk->choice = exr_choose(walk->part, layer);
        if (walk->choice.count)
            return give_part(reader, walk);
        /* -image counts the parts that are skipped too. */
        if (++reader->number == selection_only(reader->images))
            return exr_refuse_layer(walk->part, 1, layer, &walk->pool);
    }
    leave_file(reader, walk, layer);
    return false;
}

static bool read_file(struct reader *reader)
{
    struct walk *walk = walk_of(reader);
    if (!walk)
        return false;
    pool_clear(&walk->pool);
    *walk = (struct walk){.pool.report = &reader->report,
                          .file = {reader->source, .keeps_attributes = reader_keeps(reader)},
                          .found = walk->found};
    reader->resume = next_part;
    return exr_read_headers(&walk->file, &walk->pool) &&
           source_start_holding(reader->source, exr_plain_size(walk->file.parts)) &&
           next_part(reader);
}

const struct format exr_format = {.label = &exr_label,
                                  .read = read_file,
                                  .describe = describe,
                                  .list_stored = exr_list_attributes,
                                  .options = {&layer_options}};
