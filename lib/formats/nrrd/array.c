#include "formats/nrrd/array.h"

#include "formats/nrrd/names.h"
#include "formats/nrrd/words.h"
#include "text/number.h"

#include <float.h>
#include <math.h>
#include <strings.h>

static bool refuse(const struct nrrd_array *array, enum nrrd_field field, const char *expected)
{
    const char *name = nrrd_field_names[field], *value = array->header.fields[field];
    if (!value)
        return FAIL(array->pool->report, "bad header: it has no \"%s\"", name);
    return FAIL(array->pool->report, "bad %s \"%.60s\": it must be %s", name, value, expected);
}

static bool read_type(struct nrrd_array *array)
{
    const char *type = array->header.fields[NRRD_TYPE];
    if (type && !strcasecmp(type, "block"))
        return FAIL(array->pool->report, "the type is \"block\", whose samples are no numbers");
    return (type && nrrd_parse_type(type, &array->image.type)) ||
           refuse(array, NRRD_TYPE, "an integer type of NRRD's, float or double");
}

static bool read_sizes(struct nrrd_array *array)
{
    const char *text = array->header.fields[NRRD_DIMENSION];
    uint64_t dimension;
    if (!text || !parse_uint(text, &dimension) || dimension < 1 || dimension > NRRD_AXES_MAX)
        return refuse(array, NRRD_DIMENSION, "a whole number from 1 to 16");
    array->dimension = (size_t)dimension;
    for (size_t i = 0; i < NRRD_FIELDS; i++)
        array->per_axis[i] = nrrd_words(array->header.fields[i], array->dimension, array->pool);
    char **sizes = array->per_axis[NRRD_SIZES];
    for (size_t i = 0; i < array->dimension; i++)
        if (!sizes || !parse_uint(sizes[i], &array->sizes[i]) || !array->sizes[i])
            return refuse(array, NRRD_SIZES, "a whole number above 0 for each axis");
    static const enum nrrd_field lists[] = {NRRD_KINDS, NRRD_SPACE_DIRECTIONS};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        if (array->header.fields[lists[i]] && !array->per_axis[lists[i]])
            return refuse(array, lists[i], "a list with an item for each axis");
    return true;
}

static bool starts_with_channels(const struct nrrd_array *array)
{
    char **kinds = array->per_axis[NRRD_KINDS];
    char **directions = array->per_axis[NRRD_SPACE_DIRECTIONS];
    if (array->dimension == 1)
        return false;
    const enum axis_kind kind = kinds ? nrrd_parse_kind(kinds[0]) : AXIS_IS_UNKNOWN;
    const bool has_direction = directions && *directions[0] == '(';
    if (kind == AXIS_IS_LIST || (kind == AXIS_IS_TIME && array->dimension >= 3 && !has_direction))
        return true;
    for (size_t i = 0; directions && i < array->dimension; i++)
        if (*directions[i] == '(')
            return i != 0;
    const bool is_told = kinds && strcmp(kinds[0], "???") != 0 && strcasecmp(kinds[0], "none") != 0;
    return !is_told && array->dimension >= 3 && array->sizes[0] <= 4;
}

static bool key_number(const struct nrrd_array *array, enum nrrd_key key, double *number)
{
    return array->header.keys[key] && nrrd_number(array->header.keys[key], number);
}

static bool is_word(const char *text, const char *word)
{
    return text && !strcmp(text, word);
}

static void read_channel_meaning(struct nrrd_array *array)
{
    struct image *image = &array->image;
    char **kinds = array->x_axis ? array->per_axis[NRRD_KINDS] : NULL;
    const char *kind = kinds ? nrrd_channel_kind(kinds[0], image->channels) : NULL;
    const bool is_colour = is_word(kind, "RGB-color") || is_word(kind, "RGBA-color");
    double alpha = 0;
    key_number(array, KEY_ALPHA, &alpha);
    image->alpha = is_word(kind, "RGBA-color") || (image->channels > 1 && alpha == image->channels);
    image->spare = !image->alpha && (image->channels == 2 || image->channels == 4);
    if (is_colour && image->type == U8)
        image->maxval = UINT8_MAX;

    /* The key gives the count of channels that it is for, since other programs may drop some. */
    const char *key = array->header.keys[KEY_TUPLTYPE];
    char **words = nrrd_words(key, 2, array->pool);
    double channels;
    if (words && nrrd_number(words[0], &channels) && channels == image->channels)
        image->tupltype = nrrd_text(words[1], array->pool);
    else
        image->tupltype = is_colour ? image_usual_tupltype(image) : kind;
}

static void read_value_meaning(struct nrrd_array *array)
{
    struct image *image = &array->image;
    const bool is_float = sample_traits[image->type].is_float;
    double number = 0;
    if (key_number(array, KEY_MAXVAL, &number) && number >= 1 && type_holds(U16, number) &&
        (is_float || image->type == level_type((uint32_t)number)))
        image->maxval = (uint32_t)number;
    if (image->maxval && !image->tupltype)
        image->tupltype = image_usual_tupltype(image);
    if (key_number(array, KEY_SCALE, &number) && number >= FLT_TRUE_MIN && number <= FLT_MAX)
        image->scale = (float)number;
    if (key_number(array, KEY_OPAQUE, &number) && number > 0 && isfinite(number))
        image->opaque = number;
    if (key_number(array, KEY_NODATA, &number) && (is_float || type_holds(image->type, number)))
        image->holes = HOLES_MARKED;
    else if (key_number(array, KEY_FILL, &number) && is_float)
        image->holes = HOLES_WERE_MARKED;
    image->nodata = image->holes == HOLES_ARE_NAN ? 0 : number;
    image->worked_out = array->header.keys[KEY_COMPUTED] && image->type != F64;
}

/* Each pass through Teem adds a pair of quotes. */
static const char *read_unit(const char *field, struct pool *pool)
{
    size_t length = field ? strlen(field) : 0;
    for (; length >= 2 && field[0] == '"' && field[length - 1] == '"'; length -= 2)
        field++;
    char *unit = length ? pool_bytes(pool, length + 1) : NULL;
    if (unit) {
        memcpy(unit, field, length);
        unit[length] = '\0';
    }
    return unit;
}

bool nrrd_read_array(struct nrrd_array *array)
{
    struct report *report = array->pool->report;
    struct image *image = &array->image;
    *image = (struct image){.format = "nrrd", .row_order = ROWS_TOP_DOWN};
    if (!read_type(array) || !read_sizes(array))
        return false;
    const size_t x = array->x_axis = starts_with_channels(array);
    const uint64_t height = x + 1 < array->dimension ? array->sizes[x + 1] : 1;
    if (!image_set_size(image, array->sizes[x], height, x ? array->sizes[0] : 1, report))
        return false;
    array->planes = 1;
    for (size_t i = x + 2; i < array->dimension; i++)
        array->planes = size_mul(array->planes, array->sizes[i]);
    read_channel_meaning(array);
    read_value_meaning(array);
    image->unit = read_unit(array->header.fields[NRRD_SAMPLE_UNITS], array->pool);
    return !report->failed;
}
