#include "reading/reader.h"

#include "raster/packed.h"
#include "reading/recognise.h"

#include <inttypes.h>
#include <stdio.h>

/* Compressed input must be unpacked to its end to check its CRC; this bounds the work. */
#define UNDECLARED_MAX MIB

bool reader_open(struct reader *reader, const char *path, struct sink *tied)
{
    reader->source_pool.report = reader->pool.report = reader->image_pool.report = &reader->report;
    reader->images = settings_selection(reader->settings, &image_options);
    reader->last_image = selection_last(reader->images);
    settings_start_input(reader->settings);
    reader->source = source_open(&reader->source_pool, path);
    if (reader->source)
        reader->source->tied = tied;
    return reader->source != NULL;
}

void reader_take_all(struct reader *reader)
{
    reader->images = &selection_of_all;
    reader->last_image = SELECTION_ENDLESS;
}

static void follow_format(struct reader *reader, const struct format *format)
{
    if (format && format->is_kept_stream && reader->keeping && reader->keeping->follows_input)
        reader->keeping->on = true;
}

void reader_look_for_kept(struct reader *reader)
{
    if (!reader_keeps(reader))
        follow_format(reader, recognise(reader, 0).format);
}

void reader_close(struct reader *reader)
{
    pool_clear(&reader->image_pool);
    pool_clear(&reader->pool);
    pool_clear(&reader->source_pool);
}

bool reader_rewind(struct reader *reader)
{
    struct source *source = reader->compressed ? reader->compressed : reader->source;
    if (!source->seekable)
        return false;
    pool_clear(&reader->image_pool);
    pool_clear(&reader->pool);
    memset(reader->states, 0, sizeof reader->states);
    source_seek(source, 0);
    reader->source = source;
    reader->compressed = NULL;
    reader->resume = NULL;
    reader->number = 0;
    reader->started = reader->is_in_image = false;
    return true;
}

bool reader_claim(struct reader *reader, uint64_t size)
{
    reader->entry.end = size_add(source_tell(reader->source), size);
    return source_claim(reader->source, size, "raster");
}

struct raster *reader_packed(struct reader *reader)
{
    return raster_packed(&reader->image_pool, &reader->entry.image, reader->source, 0);
}

void *reader_state(struct reader *reader, size_t size, void (*release)(void *))
{
    size_t place = 0;
    while (reader->formats[place] != reader->format)
        place++;
    if (!reader->states[place])
        reader->states[place] = pool_object(&reader->pool, size, release);
    return reader->states[place];
}

enum row_order reader_row_order(const struct reader *reader, enum row_order own)
{
    const enum row_order *order = settings_of(reader->settings, &input_order_options);
    return *order ? *order : own;
}

bool reader_finish(struct reader *reader)
{
    if (reader->is_in_image && !reader->report.failed) {
        if (reader->entry.finish)
            reader->entry.finish(reader);
        else
            source_reach(reader->source, reader->entry.end);
    }
    reader->is_in_image = false;
    return !reader->report.failed;
}

static void refuse_unknown(struct reader *reader, size_t ahead)
{
    char start[12] = "", expected[160] = "in any known format";
    for (size_t i = 0; i < 8 && source_peek(reader->source, ahead + i) > 0; i++)
        start[i] = (char)source_peek(reader->source, ahead + i);
    const struct format *hinted = NULL;
    const char *quote = *start ? "\"" : "";
    for (size_t i = 0, used = 0; reader->formats[i]; i++) {
        const struct format *format = reader->formats[i];
        if (format->hint)
            hinted = format;
        if (!formats_are_all(reader->formats, reader->labels) && used < sizeof expected)
            used += (size_t)snprintf(expected + used, sizeof expected - used, "%s%s",
                                     i ? " or " : "", format->label->what);
    }
    char hint[160] = "";
    if (hinted && settings_offers(reader->settings, hinted->options[0]))
        snprintf(hint, sizeof hint, "; %s", hinted->hint);
    else if (hinted)
        snprintf(hint, sizeof hint, "; %s to " TOOL("anytopfm") " first", hinted->hint);
    report_error(&reader->report, "not %s: it starts with %s%s%s%s", expected, quote,
                 *start ? start : "a zero byte", quote, hint);
}

static bool runs_on(const struct reader *reader, uint64_t from)
{
    return reader->compressed && source_tell(reader->source) - from > UNDECLARED_MAX;
}

void reader_skip_trailer(struct reader *reader, uint64_t from)
{
    source_skip(reader->source, reader->compressed ? UNDECLARED_MAX + 1 : SIZE_HUGE);
    const uint64_t count = source_tell(reader->source) - from;
    reader->part = NULL;
    if (runs_on(reader, from))
        report_error(&reader->report,
                     "the gzip data runs on for over 1 MiB past what the headers declare");
    else if (count)
        report_note(&reader->report, "ignored %" PRIu64 " trailing byte%s after the last image",
                    count, plural(count));
}

/*
 * How much white space, with any byte order mark, comes next. It is left in place, since it means
 * something in a format with no signature, unless there is too much of it to look past.
 */
static size_t measure_lead(struct reader *reader, uint64_t from)
{
    struct source *source = reader->source;
    size_t lead = 0;
    while (is_space(source_peek(source, lead)) && !runs_on(reader, from)) {
        if (++lead == SOURCE_BUFFER / 2) {
            source->next += lead;
            lead = 0;
        }
    }
    const bool marked = source_peek(source, lead) == 0xef &&
                        source_peek(source, lead + 1) == 0xbb &&
                        source_peek(source, lead + 2) == 0xbf;
    return marked ? lead + 3 : lead;
}

static const struct format *insisting_format(const struct reader *reader)
{
    const struct format *const *format = reader->formats;
    while (*format && !((*format)->insists && (*format)->insists(reader)))
        format++;
    return *format;
}

static const struct format *guessed_format(struct reader *reader)
{
    const bool alone = !reader->formats[1];
    const struct format *const *format = reader->formats;
    while (*format && !((*format)->guess && (alone || (*format)->guess(reader))))
        format++;
    return *format;
}

/* The format of what comes next; NULL at the end of the source, and on failure. */
static const struct format *next_format(struct reader *reader)
{
    struct source *source = reader->source;
    const struct format *format = reader->started ? NULL : insisting_format(reader);
    if (format)
        return format;
    const uint64_t from = source_tell(source);
    const size_t lead = measure_lead(reader, from);
    const bool at_end = source_peek(source, lead) == END_OF_INPUT;
    struct recognition found = at_end ? (struct recognition){0} : recognise(reader, lead);
    if (!found.label && !reader->started) {
        source_fill(source, INSIDE_MAX);
        found.label = recognise_inside(source);
    }
    if (found.format) {
        source->next += lead;
        return found.format;
    }
    if (found.label && found.label->name && reader->is_for_option && !reader->started) {
        report_error(&reader->report, "this is %s, but %s is needed", found.label->what,
                     reader->formats[0]->label->what);
    } else if (found.label && (!reader->started || found.label->never_trails)) {
        report_error(&reader->report, "this is %s; %s", found.label->what, found.label->remedy);
    } else if (found.match == MATCH_CUT_SHORT) {
        report_error(&reader->report, "truncated: the input ends at the start of a header");
    } else if (reader->started) {
        source->next += lead;
        reader_skip_trailer(reader, runs_on(reader, from) ? from : source_tell(source));
    } else if (at_end) {
        report_error(&reader->report, "empty input%s",
                     source_tell(source) + lead ? ", but for white space" : "");
    } else if (!(format = guessed_format(reader))) {
        refuse_unknown(reader, lead);
    }
    return format;
}

static bool read_entry(struct reader *reader, format_read_fn *read)
{
    /* A DICOM file may start as a TIFF does, and only some are both. */
    const struct label *inside = reader->started ? NULL : recognise_inside(reader->source);
    if (!read(reader)) {
        if (inside && reader->report.failed)
            snprintf(reader->report.error, sizeof reader->report.error, "this is %s; %s",
                     inside->what, inside->remedy);
        return false;
    }
    const struct option_group *const *groups = reader->format->options;
    for (size_t i = 0; i < FORMAT_GROUPS_MAX && groups[i]; i++)
        settings_heed(reader->settings, groups[i], reader->entry.idle);
    return reader->started = reader->is_in_image = true;
}

static bool next_entry(struct reader *reader)
{
    while (reader_finish(reader)) {
        pool_clear(&reader->image_pool);
        reader->entry = (struct entry){0};
        reader->part = reader->number ? "image" : NULL;
        reader->part_number = reader->number + 1;
        const struct format *format = reader->resume ? reader->format : next_format(reader);
        if (format) {
            reader->format = format;
            follow_format(reader, format);
            if (read_entry(reader, reader->resume ? reader->resume : format->read))
                return true;
        } else if (reader->compressed) {
            reader->source = reader->compressed;
            reader->compressed = NULL;
        } else {
            break;
        }
    }
    return false;
}

static void note_impossible_nodata(struct reader *reader)
{
    const double *nodata = settings_nodata(reader->settings);
    const uint32_t maxval = reader->entry.image.maxval;
    if (nodata && maxval && !(*nodata >= 0 && *nodata <= maxval && *nodata == (uint32_t)*nodata))
        report_note(&reader->report, "-nodata matches nothing: the levels are 0 to %" PRIu32,
                    maxval);
}

static void complete_image(struct reader *reader)
{
    note_impossible_nodata(reader);
    struct image *image = &reader->entry.image;
    const struct sample_traits *type = &sample_traits[image->type];
    if (image->opaque == 0)
        image->opaque = image->maxval ? image->maxval : type->is_float ? 1 : type->max;
    report_detail(&reader->report,
                  "image %" PRIu64 ": %s, %" PRIu32 "x%" PRIu64 ", %" PRIu32
                  " channel%s of %s, %s-endian, %s, white at %g",
                  reader->number, image->format, image->width, image->height, image->channels,
                  plural(image->channels), type->name, byte_order_name(image->byte_order),
                  row_order_name(image->row_order), image_white(image));
}

static bool describe_entry(struct reader *reader)
{
    const bool is_needed = reader->describes || reader->listing || reader_keeps(reader);
    if (!is_needed || !reader->format->describe)
        return true;
    struct pool *pool = &reader->image_pool;
    struct description *description = description_edit(&reader->entry.image, pool);
    if (description && reader->listing) {
        description->listing = pool_object(pool, sizeof *description->listing, NULL);
        if (description->listing)
            description->listing->location.pool = description->listing->header.pool = pool;
    }
    if (reader->report.failed)
        return false;
    reader->format->describe(reader, description);
    if (reader_keeps(reader) && !reader->listing)
        selection_narrow_cube(reader->images, reader->number, description, &reader->narrowed,
                              &reader->report);
    return !reader->report.failed;
}

static bool is_wanted(const struct reader *reader, bool is_image)
{
    if (is_image)
        return reader->number <= reader->last_image &&
               selection_has(reader->images, reader->number);
    return !reader->images->count && reader->last_image == SELECTION_ENDLESS;
}

/* Stopping at the last wanted image lets an endless stream end, but would skip gzip's CRC. */
static bool may_stop(const struct reader *reader)
{
    return reader->number >= reader->last_image && !reader->compressed;
}

bool reader_next(struct reader *reader)
{
    while (reader_finish(reader) && !may_stop(reader) && next_entry(reader)) {
        const bool is_image = reader->entry.image.width != 0;
        reader->number += is_image;
        if (!is_wanted(reader, is_image))
            continue;
        if (!describe_entry(reader))
            return false;
        if (is_image)
            complete_image(reader);
        return true;
    }
    /* The wanted image may be one plane of data that goes on after it. */
    if (!reader->report.failed)
        source_settle(reader->source);
    const uint64_t missing = selection_missing(reader->images, reader->number);
    if (!reader->report.failed && missing) {
        reader->part = NULL;
        report_error(&reader->report, "no image %" PRIu64 ": the input has %" PRIu64 " image%s",
                     missing, reader->number, plural(reader->number));
    }
    return false;
}
