#include "formats/raw/frame.h"
#include "formats/raw/keys.h"
#include "text/settings.h"

#include <inttypes.h>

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
    const bool is_gige = raw->packing == PACKING_GIGE;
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
const struct option_group raw_input_options = {
    OPTIONS(rows, struct raw_options, .channels = 1, .type = U8), .check = check_options};
