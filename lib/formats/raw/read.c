#include "formats/raw/raw.h"

#include "formats/raw/frame.h"
#include "formats/raw/keys.h"
#include "raster/convert.h"
#include "raster/packed.h"
#include "reading/header.h"
#include "reading/recognise.h"

#include <inttypes.h>
#include <strings.h>

static const struct raw_options *options_of(const struct reader *reader)
{
    return settings_of(reader->settings, &raw_input_options);
}

static bool parse_value(struct header *header, size_t key, const char *text, uint64_t *value)
{
    if (!keys[key].expected)
        return header_parse_count(header, keys[key].name, text, value);
    for (*value = 0; *value < WORDS_MAX && keys[key].words[*value]; ++*value)
        if (!strcasecmp(text, keys[key].words[*value]))
            return true;
    return FAIL(&header->reader->report, "bad %s \"%.40s\": it must be %s", keys[key].name, text,
                keys[key].expected);
}

static bool read_values(struct header *header, uint64_t values[KEYS])
{
    bool seen[KEYS] = {false};
    for (size_t count = 0; count < KEYS; count++) {
        char *line = header_line(header);
        if (!line)
            return false;
        char *value = line + strcspn(line, "=");
        if (*value)
            *value++ = '\0';
        size_t key = 0, missing = 0;
        while (key < KEYS && strcasecmp(trim(line), keys[key].name) != 0)
            key++;
        while (seen[missing])
            missing++;
        if (key == KEYS || seen[key])
            return FAIL(&header->reader->report, "bad header: %s key \"%.40s\", and %s is missing",
                        key == KEYS ? "unknown" : "repeated", line, keys[missing].name);
        seen[key] = true;
        if (!parse_value(header, key, trim(value), &values[key]))
            return false;
    }
    return true;
}

static struct raster *open_raw(struct reader *reader)
{
    const struct raw_options *raw = options_of(reader);
    const struct image *image = &reader->entry.image;
    const bool is_frame = reader->resume != NULL;
    const uint64_t gap = is_frame ? raw->rowskip : 0;
    if (is_frame && raw->packing)
        return raster_unpacked(&reader->image_pool, image, reader->source, raw);
    struct raster *raster = is_frame && raw->planar && image->channels > 1
                                ? raster_planar(&reader->image_pool, image, reader->source, gap)
                                : raster_packed(&reader->image_pool, image, reader->source, gap);
    return raw->bits ? raster_check_maxval(raster, "the maxval that -bits gives,") : raster;
}

/* The type and the orders are set. */
static bool complete_entry(struct reader *reader, uint64_t width, uint64_t height,
                           uint64_t channels)
{
    struct image *image = &reader->entry.image;
    const uint32_t bits = options_of(reader)->bits;
    const unsigned room = image->type == U8 ? 8 : image->type == U16 ? 16 : 0;
    if (channels < 1 || channels > CHANNELS_MAX)
        return FAIL(&reader->report, "NumChan %" PRIu64 " is outside the limits of 1 to 4",
                    channels);
    if (bits > room)
        return FAIL(&reader->report,
                    "-bits=%" PRIu32 " does not fit %s samples; it narrows byte or short", bits,
                    sample_traits[image->type].name);
    if (!image_set_size(image, width, height, channels, &reader->report))
        return false;
    image->format = "raw";
    image->alpha = channels % 2 == 0;
    image->maxval = (1U << (bits ? bits : room)) - 1;
    image->tupltype = image_usual_tupltype(image);
    reader->entry.open = open_raw;
    return true;
}

#define LAYOUT_OPTIONS "numchan type skip rowskip frameskip planar packing"

static bool read_with_header(struct reader *reader)
{
    const struct raw_options *raw = options_of(reader);
    struct image *image = &reader->entry.image;
    uint64_t values[KEYS] = {0};
    struct header header = header_start(reader);
    if (!read_values(&header, values))
        return false;
    image->type = raw_types[values[PIXEL_TYPE]];
    image->byte_order = values[BYTE_ORDER_KEY] ? BYTES_BIG : BYTES_LITTLE;
    image->row_order = values[SCAN_ORDER] ? ROWS_BOTTOM_UP : ROWS_TOP_DOWN;
    /* With -width, the orders too were meant for data with no header. */
    if (!raw->width) {
        image->byte_order = raw->byte_order ? raw->byte_order : image->byte_order;
        image->row_order = reader_row_order(reader, image->row_order);
    }
    reader->entry.idle = (struct idle){
        raw->width ? LAYOUT_OPTIONS " width height endian topdown bottomup" : LAYOUT_OPTIONS,
        "on input that has a RAW header"};
    return complete_entry(reader, values[WIDTH], values[HEIGHT], values[NUM_CHAN]) &&
           header_claim(&header, image_size(image));
}

/* Whether all that is left is nothing, or a line ending too short to be a frame. */
static bool at_last_newline(struct source *source, uint64_t frame)
{
    size_t length = source_peek(source, 0) == '\r' && frame > 2;
    length = source_peek(source, length) == '\n' && frame > 1 ? length + 1 : 0;
    return source_peek(source, length) == END_OF_INPUT;
}

/* Gets past what follows a frame, and tells whether there is more. */
static bool reach_next_frame(struct reader *reader, uint64_t frame)
{
    const struct raw_options *raw = options_of(reader);
    struct source *source = reader->source;
    const uint64_t from = source_tell(source);
    /* GigE's last pair, if it lacks a sample, may still have the byte for it. */
    const bool spare_byte =
        raw->packing == PACKING_GIGE && !raw->rowskip && raw->width & raw->height & 1;
    if (spare_byte && source_peek(source, 1) == END_OF_INPUT) {
        source_skip(source, 1);
        return false;
    }
    if (at_last_newline(source, frame))
        return false;
    if (source_skip(source, raw->frameskip) == raw->frameskip)
        return !at_last_newline(source, frame);
    reader_skip_trailer(reader, from);
    return false;
}

static bool read_frame(struct reader *reader)
{
    const struct raw_options *raw = options_of(reader);
    struct image *image = &reader->entry.image;
    image->type = raw->type;
    image->byte_order = raw->byte_order && !raw->packing ? raw->byte_order : host_order();
    image->row_order = reader_row_order(reader, ROWS_TOP_DOWN);
    if (!complete_entry(reader, raw->width, raw->height, raw->channels))
        return false;
    if (raw->channels == 1)
        reader->entry.idle = raw->packing ? (struct idle){"planar endian", "with -packing"}
                                          : (struct idle){"planar", "with one channel"};
    const uint64_t frame = frame_size(raw);
    const bool ended = reader->started && !reach_next_frame(reader, frame);
    reader->resume = ended ? NULL : read_frame;
    return !ended && reader_claim(reader, frame);
}

static bool read_raw(struct reader *reader)
{
    const struct raw_options *raw = options_of(reader);
    struct source *source = reader->source;
    const bool may_have_header = raw->width && !reader->started && !raw->skip;
    const struct label *known = may_have_header ? recognise(reader, 0).label : NULL;
    if (!raw->width || reader->started || known == &raw_label)
        return read_with_header(reader);
    if (known)
        report_note(&reader->report, "this looks like %s, but -width makes every byte a pixel",
                    known->what);
    if (source_peek(source, 0) == END_OF_INPUT)
        return FAIL(&reader->report, "empty input");
    if (!source_claim(source, raw->skip, "-skip") || !source_reach(source, raw->skip))
        return false;
    return advise_on_misfit(&reader->source_pool, source, raw) && read_frame(reader);
}

static bool has_no_header(const struct reader *reader)
{
    return options_of(reader)->width != 0;
}

const struct format raw_format = {
    .label = &raw_label,
    .read = read_raw,
    .options = {&raw_input_options, &input_order_options},
    .insists = has_no_header,
    .hint = "for data with no header, give -width, -height and -type",
};
