/* Reads the keys that describe channels and carry headers. */
#include "formats/nrrd/array.h"
#include "formats/nrrd/names.h"
#include "formats/nrrd/words.h"

#include <math.h>

static const char *word_text(char *word)
{
    nrrd_unescape(word);
    return *word ? word : NULL;
}

static bool parse_type(const char *word, enum sample_type *type)
{
    for (size_t i = 0; i <= F64; i++) {
        if (!strcmp(word, sample_traits[i].name)) {
            *type = (enum sample_type)i;
            return true;
        }
    }
    return false;
}

/* A channel may be narrower than the stream only where that is a float, which holds it exactly. */
static bool travels_as(enum sample_type own, enum sample_type stream)
{
    return own == stream || stream == F64 || (stream == F32 && sample_traits[own].fits_float);
}

static bool read_channel(struct channel *channel, enum nrrd_key key, char *word)
{
    double number = 0;
    const bool is_number = nrrd_number(word, &number) && isfinite(number);
    enum sample_type type;
    if (key == KEY_NAMES)
        channel->name = word_text(word);
    else if (key == KEY_UNITS)
        channel->unit = word_text(word);
    else if (key == KEY_TYPES && parse_type(word, &type))
        channel->type = travels_as(type, channel->type) ? type : channel->type;
    else if (key == KEY_GAINS && is_number)
        channel->gain = number;
    else if (key == KEY_OFFSETS && is_number)
        channel->offset = number;
    else if (key == KEY_SOURCES && is_number && type_holds(U16, number))
        channel->source = (uint32_t)number;
    else
        return false;
    return true;
}

static bool read_channels(const struct nrrd_array *array, struct description *description)
{
    const struct image *image = &array->image;
    struct channel *channels = NULL;
    bool all_fit = true;
    for (enum nrrd_key key = KEY_NAMES; key <= KEY_SOURCES; key++) {
        if (!array->header.keys[key])
            continue;
        if (!channels)
            channels = description_edit_channels(description, image, image->channels, array->pool);
        char **words = nrrd_words(array->header.keys[key], image->channels, array->pool);
        all_fit &= channels && words;
        for (size_t i = 0; channels && words && i < image->channels; i++)
            all_fit &= read_channel(&channels[i], key, words[i]);
        /* Without its list there is no telling which of the source's channels these are. */
        for (size_t i = 0; channels && !words && i < image->channels; i++)
            channels[i].source = 0;
    }
    return all_fit;
}

/* The format's name, a blank, and the bytes. NRRD's own header never travels in a key. */
static bool read_stored(struct stored_header *header, const char *value, struct pool *pool)
{
    const size_t length = strspn(value, "abcdefghijklmnopqrstuvwxyz0123456789");
    char *name = pool_bytes(pool, strlen(value) + 2);
    if (!name || !length || (value[length] && value[length] != ' '))
        return false;
    memcpy(name, value, strlen(value) + 1);
    name[strlen(value) + 1] = name[length] = '\0';
    if (!strcmp(name, "nrrd"))
        return false;
    char *bytes = name + length + 1;
    *header = (struct stored_header){name, (const uint8_t *)bytes, nrrd_unescape(bytes)};
    return true;
}

static bool read_headers(const struct nrrd_array *array, struct description *description)
{
    const char *header = array->header.keys[KEY_HEADER];
    const char *place = array->header.keys[KEY_PLACE_HEADER];
    if (header && !read_stored(&description->header, header, array->pool))
        return false;
    if (place && !strcmp(place, SAME_HEADER))
        description->place.header = description->header;
    else if (place)
        return read_stored(&description->place.header, place, array->pool);
    return true;
}

/* The content is free text too, and so travels with the keys. */
static void read_other_keys(const struct nrrd_array *array, struct description *description)
{
    const struct buffer *keys = array->header.other_keys;
    const char *content = array->header.fields[NRRD_CONTENT];
    const size_t room = (content ? sizeof "content: " + strlen(content) : 0) + keys->size;
    char *lines = room ? pool_object(array->pool, room + 1, NULL) : NULL, *end = lines;
    if (!lines)
        return;
    if (content) {
        end = stpcpy(lines, "content: ");
        for (const char *c = content; *c; c++)
            *end++ = (char)((uint8_t)*c < ' ' ? ' ' : *c);
        *end++ = '\n';
    }
    if (keys->size)
        memcpy(end, keys->data, keys->size);
    description->keys = (struct stored_header){"nrrd", (const uint8_t *)lines, room};
}

const char *nrrd_read_keys(const struct nrrd_array *array, struct description *description)
{
    const bool has_channels = read_channels(array, description);
    const bool has_headers = read_headers(array, description);
    read_other_keys(array, description);
    description->computed = array->header.keys[KEY_COMPUTED] != NULL;
    if (!has_channels)
        return "what the keys say of each channel";
    return has_headers ? array->header.unknown_key : "the header that the keys carry";
}
