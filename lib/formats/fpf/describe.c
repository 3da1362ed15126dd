/* The fields of an FPF header, for pfminfo and for -keep. */
#include "formats/fpf/header.h"

#include <inttypes.h>
#include <stdio.h>

enum kind { COUNT16, COUNT32, REAL, STRING, TIME };
enum { STRING_SIZE = 32, TIME_PARTS = 7 };

static const struct {
    const char *key;
    size_t offset;
    enum kind kind;
    const char *unit;
} table[] = {
    {"version", FPF_VERSION_AT, COUNT32, ""},
    {"data_offset", FPF_PIXELS_AT, COUNT32, "bytes"},
    {"image_type", FPF_TYPE_AT, COUNT16, ""},
    {"pixel_format", FPF_FORMAT_AT, COUNT16, ""},
    {"trigger_count", 48, COUNT32, ""},
    {"frame_number", FPF_FRAME_AT, COUNT32, ""},
    {"camera_model", 120, STRING, ""},
    {"camera_part_number", 152, STRING, ""},
    {"camera_serial_number", 184, STRING, ""},
    {"camera_range_low", 216, REAL, "K"},
    {"camera_range_high", 220, REAL, "K"},
    {"lens_model", 224, STRING, ""},
    {"lens_part_number", 256, STRING, ""},
    {"lens_serial_number", 288, STRING, ""},
    {"filter_model", 320, STRING, ""},
    {"filter_part_number", 352, STRING, ""}, /* not 336, as the specification has it */
    {"filter_serial_number", 384, STRING, ""},
    {"emissivity", 480, REAL, ""},
    {"distance", 484, REAL, "m"},
    {"reflected_temperature", 488, REAL, "K"},
    {"air_temperature", 492, REAL, "K"},
    {"humidity", 496, REAL, "(0 to 1)"},
    {"computed_transmission", 500, REAL, ""},
    {"estimated_transmission", 504, REAL, ""},
    {"reference_temperature", 508, REAL, "K (0 is unset)"},
    {"window_temperature", 512, REAL, "K"},
    {"window_transmission", 516, REAL, ""},
    {"time", 584, TIME, ""},
    {"camera_scale_low", 676, REAL, "K"},
    {"camera_scale_high", 680, REAL, "K"},
    {"calculated_scale_low", 684, REAL, "K"},
    {"calculated_scale_high", 688, REAL, "K"},
    {"displayed_scale_low", 692, REAL, "K"},
    {"displayed_scale_high", 696, REAL, "K"},
};

const char *fpf_type_name(uint64_t type)
{
    static const char *const names[] = {
        "temperature",
        "temperature difference",
        "object signal by the specification, temperature difference by FLIR's C header",
        "object signal difference",
        "object signal",
        "object signal difference"};
    return type < COUNT_OF(names) ? names[type] : "unknown";
}

static void format_time(char *to, size_t size, const uint8_t *at)
{
    int part[TIME_PARTS];
    for (size_t i = 0; i < COUNT_OF(part); i++)
        part[i] = (int32_t)load_uint(at + 4 * i, 4, false);
    if (part[0])
        snprintf(to, size, "%04d-%02d-%02dT%02d:%02d:%02d.%03d", part[0], part[1], part[2], part[3],
                 part[4], part[5], part[6]);
}

void fpf_list_stored(const struct stored_header *header, struct fields *meta)
{
    if (!header_is_of(header, "fpf") || header->size != FPF_HEADER_SIZE)
        return;
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        const uint8_t *at = header->bytes + table[i].offset;
        const enum kind kind = table[i].kind;
        const uint32_t number = (uint32_t)load_uint(at, kind == COUNT16 ? 2 : 4, false);
        char text[96] = "";
        if (kind == STRING)
            memcpy(text, at, STRING_SIZE);
        else if (kind == TIME)
            format_time(text, sizeof text, at);
        else
            snprintf(text, sizeof text, "%" PRIu32, number);
        if (kind == REAL)
            fields_add_real(meta, table[i].key, float_from_bits(number), true, table[i].unit);
        else
            fields_add(meta, kind >= STRING ? FIELD_STRING : FIELD_LITERAL, table[i].key, text,
                       table[i].unit);
        if (table[i].offset == FPF_TYPE_AT)
            fields_add_string(meta, "image_type_name", fpf_type_name(number));
    }
}

/* The fields that we know, in little-endian order. There is no telling how to turn the others. */
static const uint8_t *little_endian_copy(const uint8_t *big, struct pool *pool)
{
    uint8_t *little = pool_object(pool, FPF_HEADER_SIZE, NULL);
    if (little)
        memcpy(little, FPF_SIGNATURE, sizeof FPF_SIGNATURE);
    for (size_t i = 0; little && i < COUNT_OF(table); i++) {
        const enum kind kind = table[i].kind;
        const size_t size = kind == STRING ? 1 : kind == COUNT16 ? 2 : 4;
        const size_t count = kind == STRING ? STRING_SIZE : kind == TIME ? TIME_PARTS : 1;
        for (size_t at = table[i].offset; at < table[i].offset + count * size; at += size)
            store_uint(little + at, size, false, load_uint(big + at, size, true));
    }
    return little;
}

void fpf_describe(struct reader *reader, struct description *description)
{
    const uint8_t *header = reader->entry.state;
    if (reader->entry.image.byte_order == BYTES_BIG)
        header = little_endian_copy(header, &reader->image_pool);
    if (!header)
        return;
    description->header = (struct stored_header){"fpf", header, FPF_HEADER_SIZE};
    if (description->listing)
        fpf_list_stored(&description->header, &description->listing->header);
}
