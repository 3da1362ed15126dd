#include "formats/nrrd/names.h"

#include <strings.h>

enum { SPELLINGS_MAX = 7 };

static const char *const types[F64 + 1][SPELLINGS_MAX] = {
    [U8] = {"uint8", "uint8_t", "uchar", "unsigned char"},
    [I8] = {"int8", "int8_t", "signed char"},
    [U16] = {"uint16", "uint16_t", "ushort", "unsigned short", "unsigned short int"},
    [I16] = {"int16", "int16_t", "short", "short int", "signed short", "signed short int"},
    [U32] = {"uint32", "uint32_t", "uint", "unsigned int"},
    [I32] = {"int32", "int32_t", "int", "signed int"},
    [U64] = {"uint64", "uint64_t", "ulonglong", "unsigned long long", "unsigned long long int"},
    [I64] = {"int64", "int64_t", "longlong", "long long", "long long int", "signed long long",
             "signed long long int"},
    [F32] = {"float"},
    [F64] = {"double"},
};

bool nrrd_parse_type(const char *text, enum sample_type *type)
{
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        for (size_t k = 0; k < SPELLINGS_MAX && types[i][k]; k++) {
            if (!strcasecmp(text, types[i][k])) {
                *type = (enum sample_type)i;
                return true;
            }
        }
    }
    return false;
}

const char *nrrd_type_name(enum sample_type type)
{
    return types[type][0];
}

enum axis_kind nrrd_parse_kind(const char *word)
{
    if (!strcasecmp(word, "space"))
        return AXIS_IS_SPACE;
    if (!strcasecmp(word, "time"))
        return AXIS_IS_TIME;
    const bool is_vague =
        !strcasecmp(word, "domain") || !strcasecmp(word, "none") || !strcmp(word, "???");
    return is_vague ? AXIS_IS_UNKNOWN : AXIS_IS_LIST;
}

const char *nrrd_channel_kind(const char *word, uint32_t channels)
{
    static const struct {
        const char *name;
        uint32_t size; /* 0 is any */
    } kinds[] = {{"vector", 0},
                 {"covariant-vector", 0},
                 {"normal", 0},
                 {"point", 0},
                 {"complex", 2},
                 {"2-vector", 2},
                 {"3-vector", 3},
                 {"3-gradient", 3},
                 {"3-normal", 3},
                 {"4-vector", 4},
                 {"quaternion", 4},
                 {"3-color", 3},
                 {"RGB-color", 3},
                 {"HSV-color", 3},
                 {"XYZ-color", 3},
                 {"4-color", 4},
                 {"RGBA-color", 4},
                 {"2D-symmetric-matrix", 3},
                 {"2D-masked-symmetric-matrix", 4},
                 {"2D-matrix", 4},
                 {"2D-masked-matrix", 5},
                 {"3D-symmetric-matrix", 6},
                 {"3D-masked-symmetric-matrix", 7},
                 {"3D-matrix", 9},
                 {"3D-masked-matrix", 10}};
    for (size_t i = 0; word && i < COUNT_OF(kinds); i++)
        if (!strcasecmp(word, kinds[i].name) && (!kinds[i].size || kinds[i].size == channels))
            return kinds[i].name;
    return NULL;
}

const char *nrrd_space_name(const char *text, size_t *dimension)
{
    static const struct {
        const char *name, *initials;
        size_t dimension;
    } spaces[] = {{"right-anterior-superior", "RAS", 3},
                  {"left-anterior-superior", "LAS", 3},
                  {"left-posterior-superior", "LPS", 3},
                  {"right-anterior-superior-time", "RAST", 4},
                  {"left-anterior-superior-time", "LAST", 4},
                  {"left-posterior-superior-time", "LPST", 4},
                  {"scanner-xyz", NULL, 3},
                  {"scanner-xyz-time", NULL, 4},
                  {"3D-right-handed", NULL, 3},
                  {"3D-left-handed", NULL, 3},
                  {"3D-right-handed-time", NULL, 4},
                  {"3D-left-handed-time", NULL, 4},
                  {"right-up", NULL, 2},
                  {"right-down", NULL, 2}};
    char joined[32] = "";
    for (size_t i = 0; text && text[i] && i + 1 < sizeof joined; i++)
        joined[i] = (char)(text[i] == ' ' || text[i] == '_' ? '-' : text[i]);
    for (size_t i = 0; i < COUNT_OF(spaces); i++) {
        const char *initials = spaces[i].initials;
        if (!strcasecmp(joined, spaces[i].name) || (initials && !strcasecmp(joined, initials))) {
            *dimension = spaces[i].dimension;
            return spaces[i].name;
        }
    }
    return NULL;
}

const char *const nrrd_key_names[NRRD_KEYS] = {
    [KEY_ALPHA] = "alpha",
    [KEY_OPAQUE] = "opaque",
    [KEY_MAXVAL] = "maxval",
    [KEY_SCALE] = "scale",
    [KEY_TUPLTYPE] = "tupltype",
    [KEY_NODATA] = "nodata",
    [KEY_FILL] = "fill",
    [KEY_COMPUTED] = "computed",
    [KEY_NAMES] = "channel_names",
    [KEY_UNITS] = "channel_units",
    [KEY_TYPES] = "channel_types",
    [KEY_GAINS] = "channel_gains",
    [KEY_OFFSETS] = "channel_offsets",
    [KEY_SOURCES] = "channel_sources",
    [KEY_BAYER] = "source_bayer",
    [KEY_PLACE] = "place",
    [KEY_SYSTEM] = "system",
    [KEY_SPACE] = "space",
    [KEY_SOURCE_DIRECTIONS] = "source_directions",
    [KEY_SOURCE_CORNER] = "source_corner",
    [KEY_SOURCE_CENTRE] = "source_centre",
    [KEY_HEADER] = "header",
    [KEY_PLACE_HEADER] = "place_header",
};

const char *const nrrd_place_names[PLACE_CURVED + 1] = {[PLACE_NONE] = "none",
                                                        [PLACE_FRAME] = "frame",
                                                        [PLACE_SIZE] = "size",
                                                        [PLACE_LINEAR] = "linear",
                                                        [PLACE_CURVED] = "curved"};
