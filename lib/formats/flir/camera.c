#include "formats/flir/camera.h"

#include <ctype.h>
#include <stdio.h>

enum { MODEL_AT = 0xd4, CONSTANTS_END = 0x310, TIME_AT = 0x384, STRING_MAX = 32 };

static const struct {
    const char *key;
    size_t offset, size;
} strings[] = {
    {"camera_model", MODEL_AT, 32},      {"camera_part_number", 0xf4, 16},
    {"camera_serial_number", 0x104, 16}, {"camera_firmware", 0x114, 16},
    {"lens_model", 0x170, 32},           {"lens_part_number", 0x190, 16},
    {"lens_serial_number", 0x1a0, 16},
};

static const struct {
    const char *key;
    size_t offset;
    const char *unit;
} numbers[CONSTANTS] = {
    [RANGE_LOW] = {"camera_range_low", 0x94, "K"},
    [RANGE_HIGH] = {"camera_range_high", 0x90, "K"},
    [EMISSIVITY] = {"emissivity", 0x20, ""},
    [DISTANCE] = {"distance", 0x24, "m"},
    [REFLECTED] = {"reflected_temperature", 0x28, "K"},
    [AIR] = {"air_temperature", 0x2c, "K"},
    [HUMIDITY] = {"humidity", 0x3c, "(0 to 1)"},
    [TRANSMISSION] = {"estimated_transmission", 0x38, "(0 is unset)"},
    [WINDOW_TEMPERATURE] = {"window_temperature", 0x30, "K"},
    [WINDOW_TRANSMISSION] = {"window_transmission", 0x34, ""},
    [PLANCK_R1] = {"planck_r1", 0x58, ""},
    [PLANCK_R2] = {"planck_r2", 0x30c, ""},
    [PLANCK_B] = {"planck_b", 0x5c, "K"},
    [PLANCK_F] = {"planck_f", 0x60, ""},
    [PLANCK_O] = {"planck_o", 0x308, ""},
    [AIR_ALPHA1] = {"air_alpha1", 0x70, ""},
    [AIR_ALPHA2] = {"air_alpha2", 0x74, ""},
    [AIR_BETA1] = {"air_beta1", 0x78, ""},
    [AIR_BETA2] = {"air_beta2", 0x7c, ""},
    [AIR_X] = {"air_x", 0x80, ""},
};

static uint32_t number_at(const struct camera *camera, size_t offset, size_t size)
{
    return (uint32_t)load_uint(camera->record + offset, size, camera->big_endian);
}

void camera_parse(struct camera *camera, size_t size)
{
    camera->found = size >= CONSTANTS_END && record_order(camera->record, &camera->big_endian);
    for (size_t i = 0; i < CONSTANTS; i++) {
        const uint32_t bits = number_at(camera, numbers[i].offset, 4);
        camera->constants[i] = i == PLANCK_O ? (double)(int32_t)bits : float_from_bits(bits);
    }
    if (camera->constants[HUMIDITY] > 2)
        camera->constants[HUMIDITY] /= 100;
}

/* The Vue Pro R is the radiometric one. */
bool camera_is_uncalibrated(const struct camera *camera)
{
    char model[STRING_MAX + 1] = "";
    size_t length = 0;
    for (const uint8_t *c = camera->record + MODEL_AT;
         c < camera->record + MODEL_AT + STRING_MAX && *c; c++)
        if (isalnum(*c))
            model[length++] = (char)tolower(*c);
    return strstr(model, "vuepro") && !strstr(model, "vuepror") && model[length - 1] != 'r';
}

static int days_in_month(int year, int month)
{
    if (month == 2)
        return year % 4 || year == 2100 ? 28 : 29;
    return 30 + (month + month / 8) % 2;
}

/* The camera's local time, with its zone. Not by gmtime, whose time_t may end in 2038. */
static void format_time(char *to, size_t size, const struct camera *camera)
{
    enum { DAY = 86400, DAYS_FROM_1969 = 365 };
    const uint32_t utc = number_at(camera, TIME_AT, 4);
    const int milliseconds = (int)(number_at(camera, TIME_AT + 4, 4) & 0xffff);
    const int west = (int16_t)number_at(camera, TIME_AT + 8, 2), zone = west < 0 ? -west : west;
    const int64_t local = utc + (int64_t)DAYS_FROM_1969 * DAY - (int64_t)west * 60;
    const int second = (int)(local % DAY);
    int year = 1969, month = 1, day = (int)(local / DAY);
    while (day >= days_in_month(year, month)) {
        day -= days_in_month(year, month);
        year += month / 12;
        month = month % 12 + 1;
    }
    if (utc)
        snprintf(to, size, "%d-%02d-%02dT%02d:%02d:%02d.%03d%c%02d:%02d", year, month, day + 1,
                 second / 3600, second / 60 % 60, second % 60, milliseconds, west > 0 ? '-' : '+',
                 zone / 60, zone % 60);
}

void camera_describe(const struct camera *camera, struct fields *meta)
{
    if (!camera->found)
        return;
    for (size_t i = 0; i < COUNT_OF(strings); i++) {
        char text[STRING_MAX + 1] = "";
        memcpy(text, camera->record + strings[i].offset, strings[i].size);
        fields_add_string(meta, strings[i].key, text);
    }
    char time[128] = "";
    format_time(time, sizeof time, camera);
    fields_add_string(meta, "time", time);
    for (size_t i = 0; i < CONSTANTS; i++)
        fields_add_real(meta, numbers[i].key, camera->constants[i], i != PLANCK_O, numbers[i].unit);
    fields_add_real(meta, "computed_transmission", air_transmission(camera->constants), true, "");
}
