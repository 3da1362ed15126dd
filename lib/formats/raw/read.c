#include "formats/raw/raw.h"

#include "formats/raw/keys.h"
#include "formats/raw/unpacked.h"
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
    uint64_t skip, rowskip, frameskip;
    uint32_t bits;
    unsigned packing; /* one more than an enum packing; 0 for none */
    bool planar;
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

static bool check_packing(struct raw_options *raw, struct settings *settings)
{
    struct report *report = &settings->report;
    const bool is_gige = raw->packing - 1 == PACKING_GIGE;
    if (raw->bits != 10 && raw->bits != 12 && (raw->bits != 14 || is_gige))
        return FAIL(report, is_gige ? "-packing=gige needs -bits=10 or 12"
                                    : "-packing needs -bits=10, 12 or 14");
    if (raw->channels != 1)
        return FAIL(report, "-packing is for one channel, so it does not go with -numchan=%" PRIu32,
                    raw->channels);
    if (raw->type != U16 && settings_given(settings, "type"))
        return FAIL(report, "-packing gives unsigned shorts, so it does not go with another -type");
    raw->type = U16;
    return true;
}

static bool check_options(void *state, struct settings *settings)
{
    struct raw_options *raw = state;
    if (!raw->width != !raw->height || (raw->packing && !raw->width))
        return FAIL(&settings->report, "data with no header needs both -width and -height");
    return !raw->packing || check_packing(raw, settings);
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
    {"frameskip", "BYTES", "with no header: bytes between frames", option_size, AT(frameskip)},
    {"planar", NULL, "with no header: a frame's channels come one after another", option_flag,
     AT(planar)},
    {"packing", "mipi|lsb|msb|gige", "with no header: how samples of -bits are packed",
     option_choice, AT(packing)},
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

static struct packed_rows packed_rows_of(const struct raw_options *raw)
{
    return (struct packed_rows){(enum packing)(raw->packing - 1), raw->bits, raw->rowskip};
}

static struct raster *open_raw(struct reader *reader)
{
    const struct raw_options *raw = options_of(reader);
    const struct image *image = &reader->entry.image;
    const bool is_frame = reader->resume != NULL;
    const uint64_t gap = is_frame ? raw->rowskip : 0;
    if (is_frame && raw->packing) {
        const struct packed_rows packed = packed_rows_of(raw);
        return raster_unpacked(&reader->image_pool, image, reader->source, &packed);
    }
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

static uint64_t frame_size(const struct raw_options *raw, const struct image *image)
{
    if (raw->packing) {
        const struct packed_rows packed = packed_rows_of(raw);
        return packed_frame_size(&packed, image);
    }
    const uint64_t row_count = image->height * (raw->planar ? image->channels : 1);
    return size_add(image_size(image), size_mul(raw->rowskip, row_count));
}

/* Gets past what follows a frame, and tells whether there is more. */
static bool reach_next_frame(struct reader *reader, uint64_t frame)
{
    const struct raw_options *raw = options_of(reader);
    struct source *source = reader->source;
    const uint64_t from = source_tell(source);
    /* GigE's last pair, if it lacks a sample, may still have the byte for it. */
    const bool spare_byte =
        raw->packing - 1 == PACKING_GIGE && !raw->rowskip && raw->width & raw->height & 1;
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
    const uint64_t frame = frame_size(raw, image);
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
