/* Walks the parts of an OpenEXR file, and gives an image for each that -layer allows. */
#include "formats/exr/exr.h"

#include "formats/exr/chunks.h"
#include "formats/exr/describe.h"
#include "formats/exr/pixels.h"
#include "reading/reader.h"
#include "reading/recognise.h"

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

static struct raster *open_part(struct reader *reader)
{
    struct walk *walk = walk_of(reader);
    struct exr_choice choice = walk->choice;
    const uint32_t channel = reader_channel(reader);
    if (!exr_is_readable(walk->part))
        exr_refuse_part(walk->part, &reader->report);
    if (reader->report.failed || (channel && !exr_pick(&choice, channel, &reader->report)) ||
        !exr_survey(&walk->file, walk->part))
        return NULL;
    const bool has_option = settings_offers(reader->settings, &layer_options);
    if (choice.left_out)
        exr_note_left_out(walk->part, &choice, has_option ? "-layer" : TOOL("exrtopfm") " -layer",
                          &reader->image_pool);
    return exr_raster(&reader->image_pool, &reader->entry.image, &walk->file, walk->part, &choice);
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

static void describe(struct reader *reader, struct description *description)
{
    const struct walk *walk = walk_of(reader);
    struct listing *listing = description->listing;
    if (!listing)
        return;
    listing->parts_may_differ = walk->file.is_multipart;
    fields_add_count(&listing->location, "part", walk->next);
    exr_describe(walk->part, &walk->choice, &listing->header);
}

static bool give_part(struct reader *reader, struct walk *walk)
{
    reader->entry = (struct entry){.image = {.format = "exr",
                                             .type = exr_choice_type(&walk->choice),
                                             .byte_order = BYTES_LITTLE,
                                             .row_order = ROWS_TOP_DOWN},
                                   .open = open_part,
                                   .opens_channel = true,
                                   .finish = finish_part};
    walk->found = true;
    return image_set_size(&reader->entry.image, walk->part->width, walk->part->height,
                          walk->choice.count, &reader->report);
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
    file->source->holds_on = false;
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
    *walk = (struct walk){
        .pool.report = &reader->report, .file.source = reader->source, .found = walk->found};
    reader->resume = next_part;
    return exr_read_headers(&walk->file, &walk->pool) &&
           source_hold_on(reader->source, exr_plain_size(walk->file.parts)) && next_part(reader);
}

const struct format exr_format = {
    .label = &exr_label, .read = read_file, .describe = describe, .options = {&layer_options}};
