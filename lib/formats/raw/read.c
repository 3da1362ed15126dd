#include "formats/raw/raw.h"

#include "formats/raw/keys.h"
#include "raster/convert.h"
#include "raster/packed.h"
#include "reading/header.h"
#include "reading/recognise.h"

#include <inttypes.h>
#include <strings.h>

struct raw_options {
    uint32_t width, height, channels; /* a width says that there is no header */
    enum sample_type type;
    enum byte_order byte_order;
    uint64_t skip, rowskip;
    uint32_t bits;
};

static bool take_type(const struct argument *argument)
{
    static const enum sample_type others[] = {U8, U16, U32, F32, F64, I8, I16, I32, F16};
    size_t place;
    if (!option_word(argument, &place))
        return false;
    *(enum sample_type *)argument->target =
        place < COUNT_OF(raw_types) ? raw_types[place] : others[place - COUNT_OF(raw_types)];
    return true;
}

static bool check_options(void *state, struct settings *settings)
{
    const struct raw_options *raw = state;
    return !raw->width == !raw->height ||
           FAIL(&settings->report, "data with no header needs both -width and -height");
}

#define AT(member) .at = offsetof(struct raw_options, member)
static const struct option rows[] = {
    {"width", "N", "with no header: its width", option_count, AT(width), .least = 1,
     .most = IMAGE_SIDE_MAX},
    {"height", "N", "with no header: its height", option_count, AT(height), .least = 1,
     .most = IMAGE_SIDE_MAX},
    {"numchan", "N", "with no header: its channels, 1 to 4 (1)", option_count, AT(channels),
     .least = 1, .most = CHANNELS_MAX},
    {"type", RAW_TYPE_NAMES "|u8|u16|u32|f32|f64|i8|i16|i32|f16", "its samples (byte)", take_type,
     AT(type)},
    {"endian", "big|little", "its byte order (the header's, else the host's)", option_byte_order,
     AT(byte_order)},
    {"skip", "BYTES", "with no header: bytes before the first frame", option_size, AT(skip)},
    {"rowskip", "BYTES", "with no header: bytes after each row", option_size, AT(rowskip)},
    {"bits", "N", "how many bits of a byte or short the sensor uses", option_count, AT(bits),
     .least = 1, .most = 16},
};
static const struct option_group options = {
    OPTIONS(rows, struct raw_options, .channels = 1, .type = U8), .check = check_options};

static const struct raw_options *options_of(const struct reader *reader)
{
    return settings_of(reader->settings, &options);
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
    const struct raw_options *raw = options_of(reader);
    struct raster *raster = raster_packed(&reader->image_pool, &reader->entry.image, reader->source,
                                          reader->resume ? raw->rowskip : 0);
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

static bool read_with_header(struct reader *reader)
{
    const struct raw_options *raw = options_of(reader);
    struct image *image = &reader->entry.image;
    uint64_t values[KEYS] = {0};
    if (!read_values(reader, values))
        return false;
    image->type = raw_types[values[PIXEL_TYPE]];
    image->byte_order = values[BYTE_ORDER_KEY] ? BYTES_BIG : BYTES_LITTLE;
    image->row_order = values[SCAN_ORDER] ? ROWS_BOTTOM_UP : ROWS_TOP_DOWN;
    /* With -width, the orders too were meant for data with no header. */
    if (!raw->width) {
        image->byte_order = raw->byte_order ? raw->byte_order : image->byte_order;
        image->row_order = reader_row_order(reader, image->row_order);
    }
    reader->entry.idle =
        (struct idle){raw->width ? "width height numchan type skip rowskip endian topdown bottomup"
                                 : "numchan type skip rowskip",
                      "on input that has a RAW header"};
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
    const struct raw_options *raw = options_of(reader);
    struct image *image = &reader->entry.image;
    image->type = raw->type;
    image->byte_order = raw->byte_order ? raw->byte_order : host_order();
    image->row_order = reader_row_order(reader, ROWS_TOP_DOWN);
    if (!complete_entry(reader, raw->width, raw->height, raw->channels))
        return false;
    const uint64_t frame = size_add(image_size(image), size_mul(raw->rowskip, raw->height));
    const bool ended = reader->started && at_last_newline(reader->source, frame);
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
    return source_claim(source, raw->skip, "-skip") && source_reach(source, raw->skip) &&
           read_frame(reader);
}

static bool has_no_header(const struct reader *reader)
{
    return options_of(reader)->width != 0;
}

const struct format raw_format = {
    .label = &raw_label,
    .read = read_raw,
    .options = {&options, &input_order_options},
    .insists = has_no_header,
    .hint = "for data with no header, give -width, -height and -type",
};
