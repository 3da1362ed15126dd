#include "formats/raw.h"

#include "formats/header.h"
#include "raster/convert.h"
#include "raster/packed.h"

#include <inttypes.h>
#include <strings.h>

enum { MAGIC, WIDTH, HEIGHT, NUM_CHAN, BYTE_ORDER_KEY, SCAN_ORDER, PIXEL_TYPE, KEYS };
enum { CHANNELS_MAX = 4, WORDS_MAX = 5 };

const struct formats raw_only = {"a RAW file", {[FORMAT_RAW] = raw_read}};
const enum sample_type raw_types[] = {U8, U16, U32, F32, F64};

/* A key with no words has a number for its value. */
static const struct {
    const char *name, *expected, *words[WORDS_MAX];
} keys[KEYS] = {
    {"Magic", "RAW", {"RAW"}},
    {"Width", NULL, {NULL}},
    {"Height", NULL, {NULL}},
    {"NumChan", NULL, {NULL}},
    {"ByteOrder", "Intel or Motorola", {"Intel", "Motorola"}},
    {"ScanOrder", "TopDown or BottomUp", {"TopDown", "BottomUp"}},
    {"PixelType", "byte, short, int, float or double", {"byte", "short", "int", "float", "double"}},
};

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

static bool read_values(struct reader *reader, uint64_t values[KEYS])
{
    struct header header = header_start(reader);
    bool seen[KEYS] = {false};
    for (size_t count = 0; count < KEYS; count++) {
        char *line = header_line(&header);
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
            return FAIL(&reader->report, "bad header: %s key \"%.40s\", and %s is missing",
                        key == KEYS ? "unknown" : "repeated", line, keys[missing].name);
        seen[key] = true;
        if (!parse_value(&header, key, trim(value), &values[key]))
            return false;
    }
    return true;
}

static struct raster *open_raw(struct reader *reader)
{
    const struct raw_options *raw = &reader->options->raw;
    struct raster *raster = raster_packed(&reader->image_pool, &reader->entry.image, reader->source,
                                          reader->resume ? raw->rowskip : 0);
    return raw->bits ? raster_check_maxval(raster, "the maxval that -bits gives,") : raster;
}

/* The type and the orders are set. */
static bool complete_entry(struct reader *reader, uint64_t width, uint64_t height,
                           uint64_t channels)
{
    struct image *image = &reader->entry.image;
    const uint32_t bits = reader->options->raw.bits;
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

static bool read_with_header(struct reader *reader)
{
    const struct read_options *options = reader->options;
    const struct raw_options *raw = &options->raw;
    struct image *image = &reader->entry.image;
    uint64_t values[KEYS] = {0};
    if (!read_values(reader, values))
        return false;
    if (raw->width || raw->height || raw->channels || raw->type || raw->skip || raw->rowskip)
        report_note(&reader->report, "the input has a RAW header, so the options that describe "
                                     "data with no header are ignored");
    image->type = raw_types[values[PIXEL_TYPE]];
    image->byte_order = values[BYTE_ORDER_KEY] ? BYTES_BIG : BYTES_LITTLE;
    image->row_order = values[SCAN_ORDER] ? ROWS_BOTTOM_UP : ROWS_TOP_DOWN;
    if (options->byte_order && !raw->width)
        image->byte_order = options->byte_order;
    if (options->row_order && !raw->width)
        image->row_order = options->row_order;
    return complete_entry(reader, values[WIDTH], values[HEIGHT], values[NUM_CHAN]) &&
           reader_claim(reader, image_size(image));
}

/* Whether all that is left is nothing, or a line ending too short to be a frame. */
static bool at_last_newline(struct source *source, uint64_t frame)
{
    size_t length = source_peek(source, 0) == '\r' && frame > 2;
    length = source_peek(source, length) == '\n' && frame > 1 ? length + 1 : 0;
    return source_peek(source, length) == END_OF_INPUT;
}

static bool read_frame(struct reader *reader)
{
    const struct read_options *options = reader->options;
    const struct raw_options *raw = &options->raw;
    struct image *image = &reader->entry.image;
    image->type = raw->type ? *raw->type : U8;
    image->byte_order = options->byte_order ? options->byte_order : host_order();
    image->row_order = options->row_order ? options->row_order : ROWS_TOP_DOWN;
    if (!complete_entry(reader, raw->width, raw->height, raw->channels ? raw->channels : 1))
        return false;
    const uint64_t frame = size_add(image_size(image), size_mul(raw->rowskip, raw->height));
    const bool ended = reader->started && at_last_newline(reader->source, frame);
    reader->resume = ended ? NULL : read_frame;
    return !ended && reader_claim(reader, frame);
}

bool raw_read(struct reader *reader)
{
    const struct raw_options *raw = &reader->options->raw;
    struct source *source = reader->source;
    const struct format *format = NULL;
    const bool known = raw->width && !reader->started && !raw->skip &&
                       format_recognise(source, &format) == MATCH_YES;
    if (!raw->width || reader->started || (known && format->id == FORMAT_RAW))
        return read_with_header(reader);
    if (known)
        report_note(&reader->report, "this looks like %s, but -width makes every byte a pixel",
                    format->name);
    if (source_peek(source, 0) == END_OF_INPUT)
        return FAIL(&reader->report, "empty input");
    return source_claim(source, raw->skip, "-skip") && source_reach(source, raw->skip) &&
           read_frame(reader);
}

bool raw_write(struct sink *sink, struct raster *raster, enum sample_type type,
               const struct write_options *options)
{
    if (raster && raster->image.channels > CHANNELS_MAX)
        return FAIL(raster_report(raster),
                    "depth %" PRIu32 " is more than the 4 that RAW holds; pick one with -channel=N",
                    raster->image.channels);
    const enum byte_order byte_order = options->byte_order ? options->byte_order : host_order();
    raster = raster_as(raster, type, byte_order,
                       options->row_order ? options->row_order : ROWS_TOP_DOWN);
    if (!raster)
        return false;
    const struct image *image = &raster->image;
    uint64_t values[KEYS] = {0,
                             image->width,
                             image->height,
                             image->channels,
                             byte_order == BYTES_BIG,
                             image->row_order == ROWS_BOTTOM_UP};
    while (raw_types[values[PIXEL_TYPE]] != type)
        values[PIXEL_TYPE]++;
    for (size_t key = 0; key < KEYS && !options->no_header; key++) {
        if (keys[key].expected)
            sink_print(sink, "%s=%s\n", keys[key].name, keys[key].words[values[key]]);
        else
            sink_print(sink, "%s=%" PRIu64 "\n", keys[key].name, values[key]);
    }
    return raster_write(raster, sink);
}
