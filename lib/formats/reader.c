#include "formats/reader.h"

#include "raster/channels.h"
#include "raster/packed.h"

#include <inttypes.h>

/* Compressed input must be unpacked to its end to check its CRC; this bounds the work. */
#define UNDECLARED_MAX MIB

bool reader_open(struct reader *reader, const char *path, struct sink *tied)
{
    reader->pool.report = reader->image_pool.report = &reader->report;
    reader->source = source_open(&reader->pool, path);
    if (reader->source)
        reader->source->tied = tied;
    return reader->source != NULL;
}

void reader_close(struct reader *reader)
{
    pool_clear(&reader->image_pool);
    pool_clear(&reader->pool);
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

struct raster *reader_raster(struct reader *reader)
{
    return raster_channel((reader->entry.open ? reader->entry.open : reader_packed)(reader),
                          reader->options->channel);
}

bool reader_finish(struct reader *reader)
{
    if (reader->pending && !reader->report.failed) {
        if (reader->entry.finish)
            reader->entry.finish(reader);
        else
            source_reach(reader->source, reader->entry.end);
    }
    reader->pending = false;
    return !reader->report.failed;
}

static void refuse_unknown(struct reader *reader)
{
    char start[12] = "";
    for (size_t i = 0; i < 8 && source_peek(reader->source, i) > 0; i++)
        start[i] = (char)source_peek(reader->source, i);
    report_error(&reader->report, "not %s: it starts with %s%s%s%s", reader->formats->names,
                 *start ? "\"" : "a zero byte", start, *start ? "\"" : "",
                 reader->options->raw.offered
                     ? "; for data with no header, give -width, -height and -type"
                     : "");
}

/* Skips what follows the last image, of which the white space began at `from`. */
static void skip_trailer(struct reader *reader, uint64_t from)
{
    struct source *source = reader->source;
    const uint64_t count = source_skip(source, reader->compressed ? UNDECLARED_MAX + 1 : SIZE_HUGE);
    reader->part = NULL;
    if (reader->compressed && source_tell(source) - from > UNDECLARED_MAX)
        report_error(&reader->report,
                     "the gzip data runs on for over 1 MiB past what the headers declare");
    else if (count)
        report_note(&reader->report, "ignored %" PRIu64 " trailing byte%s after the last image",
                    count, plural(count));
}

/* The read function for what comes next; NULL at the end of the source, and on failure. */
static format_read_fn *recognise(struct reader *reader)
{
    struct source *source = reader->source;
    const uint64_t from = source_tell(source);
    if (reader->options->raw.width && !reader->started)
        return reader->formats->read[FORMAT_RAW];
    while (is_space(source_peek(source, 0)) &&
           !(reader->compressed && source_tell(source) - from > UNDECLARED_MAX))
        source->next++;
    if (signature_match(source, "\xef\xbb\xbf") == MATCH_YES)
        source->next += 3;

    const struct format *format = NULL;
    const bool at_end = source_peek(source, 0) == END_OF_INPUT;
    const enum match match = at_end ? MATCH_NO : format_recognise(source, &format);
    const bool ours = match == MATCH_YES && format->id != FORMAT_COUNT;
    if (ours && reader->formats->read[format->id])
        return reader->formats->read[format->id];
    if (ours || (match == MATCH_YES && !reader->started))
        report_error(&reader->report, "this is %s; %s", format->name, format->remedy);
    else if (match == MATCH_CUT_SHORT)
        report_error(&reader->report, "truncated: the input ends at the start of a header");
    else if (reader->started)
        skip_trailer(reader, from);
    else if (at_end)
        report_error(&reader->report, "empty input%s",
                     source_tell(source) ? ", but for white space" : "");
    else
        refuse_unknown(reader);
    return NULL;
}

static bool next_entry(struct reader *reader)
{
    while (reader_finish(reader)) {
        pool_clear(&reader->image_pool);
        reader->entry = (struct entry){0};
        reader->part = reader->number ? "image" : NULL;
        reader->part_number = reader->number + 1;
        format_read_fn *read = reader->resume ? reader->resume : recognise(reader);
        if (read && read(reader))
            return reader->started = reader->pending = true;
        if (!read && !reader->compressed)
            break;
        if (!read) {
            reader->source = reader->compressed;
            reader->compressed = NULL;
        }
    }
    return false;
}

static void complete_image(struct reader *reader)
{
    struct image *image = &reader->entry.image;
    const struct sample_traits *type = &sample_traits[image->type];
    image->opaque = image->maxval ? image->maxval : type->is_float ? 1 : type->max;
    if (reader->options->thermal.unit && reader->formats->read[FORMAT_FPF] &&
        strcmp(image->format, "fpf") != 0)
        report_note(&reader->report, "-unit converts only FPF, so these values are as stored");
    report_detail(&reader->report,
                  "image %" PRIu64 ": %s, %" PRIu32 "x%" PRIu64 ", %" PRIu32
                  " channel%s of %s, %s-endian, %s, white at %g",
                  reader->number, image->format, image->width, image->height, image->channels,
                  plural(image->channels), type->name, byte_order_name(image->byte_order),
                  row_order_name(image->row_order), image_white(image));
}

bool reader_next(struct reader *reader)
{
    const uint32_t wanted = reader->options->image;
    /* Stopping at the wanted image lets an endless stream end, but would skip gzip's CRC. */
    while (reader_finish(reader) && !(wanted && reader->number >= wanted && !reader->compressed) &&
           next_entry(reader)) {
        const bool is_image = reader->entry.image.width != 0;
        reader->number += is_image;
        if (!wanted || (is_image && reader->number == wanted)) {
            if (is_image)
                complete_image(reader);
            return true;
        }
    }
    /* The wanted image may be one plane of data that goes on after it. */
    if (!reader->report.failed)
        source_settle(reader->source);
    if (!reader->report.failed && reader->number < wanted) {
        reader->part = NULL;
        report_error(&reader->report, "no image %" PRIu32 ": the input has %" PRIu64 " image%s",
                     wanted, reader->number, plural(reader->number));
    }
    return false;
}
