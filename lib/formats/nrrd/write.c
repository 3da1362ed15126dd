/* The kept stream: a header with all that is known of the image, and raw samples. */
#include "formats/nrrd/nrrd.h"

#include "formats/nrrd/emit.h"
#include "formats/nrrd/names.h"
#include "formats/nrrd/words.h"
#include "raster/convert.h"

#include <inttypes.h>

static void put_number_key(struct sink *sink, enum nrrd_key key, double number)
{
    nrrd_start_key(sink, key);
    nrrd_put_number(sink, "", number);
    sink_text(sink, "\n");
}

/* Whether reading the header would give the tupltype without its key. */
static bool implies_tupltype(const struct image *image)
{
    const char *kind = image->channels > 1 ? nrrd_emitted_kind(image) : "";
    const char *usual = image_usual_tupltype(image);
    if (!strcmp(image->tupltype, kind))
        return true;
    return usual && !strcmp(image->tupltype, usual) &&
           (image->maxval || image->channels == 1 || strstr(kind, "RGB"));
}

static void put_meaning(struct sink *sink, const struct image *image)
{
    const struct sample_traits *type = &sample_traits[image->type];
    const double usual_opaque = image->maxval ? image->maxval : type->is_float ? 1 : type->max;
    if (image->alpha)
        put_number_key(sink, KEY_ALPHA, image->channels);
    if (image->alpha && image->opaque > 0 && image->opaque != usual_opaque)
        put_number_key(sink, KEY_OPAQUE, image->opaque);
    if (image->maxval)
        put_number_key(sink, KEY_MAXVAL, image->maxval);
    if (image->scale > 0 && image->scale != 1)
        put_number_key(sink, KEY_SCALE, image->scale);
    if (image->tupltype && *image->tupltype && !implies_tupltype(image)) {
        nrrd_start_key(sink, KEY_TUPLTYPE);
        sink_print(sink, "%" PRIu32 " ", image->channels);
        nrrd_put_escaped(sink, image->tupltype, strlen(image->tupltype), true);
        sink_text(sink, "\n");
    }
    if (image->holes != HOLES_ARE_NAN)
        put_number_key(sink, image->holes == HOLES_MARKED ? KEY_NODATA : KEY_FILL, image->nodata);
    if (description_of(image)->computed)
        nrrd_put_key(sink, KEY_COMPUTED, "true");
}

/* Whether a channel has anything to say in this key. */
static bool is_remarkable(const struct image *image, size_t index, enum nrrd_key key)
{
    const struct channel channel = image_channel(image, index);
    switch (key) {
    case KEY_NAMES:
        return channel.name != NULL;
    case KEY_UNITS:
        return channel.unit != NULL;
    case KEY_TYPES:
        return channel.type != (image->type == F16 ? F32 : image->type);
    case KEY_GAINS:
        return channel.gain != 1;
    case KEY_OFFSETS:
        return channel.offset != 0;
    default:
        /* Only a header speaks of the source's channels. Their count shows if some are dropped. */
        return description_of(image)->header.format && (channel.source != index + 1 || index);
    }
}

static void put_word(struct sink *sink, const char *text)
{
    if (text && *text)
        nrrd_put_escaped(sink, text, strlen(text), true);
    else
        sink_text(sink, "\"\"");
}

static void put_channel(struct sink *sink, const struct channel *channel, enum nrrd_key key)
{
    switch (key) {
    case KEY_NAMES:
        put_word(sink, channel->name);
        break;
    case KEY_UNITS:
        put_word(sink, channel->unit);
        break;
    case KEY_TYPES:
        put_word(sink, sample_traits[channel->type].name);
        break;
    case KEY_GAINS:
        nrrd_put_number(sink, "", channel->gain);
        break;
    case KEY_OFFSETS:
        nrrd_put_number(sink, "", channel->offset);
        break;
    default:
        nrrd_put_number(sink, "", channel->source);
    }
}

static void put_channels(struct sink *sink, const struct image *image, enum nrrd_key key)
{
    bool is_needed = false;
    for (size_t i = 0; !is_needed && i < image->channels; i++)
        is_needed = is_remarkable(image, i, key);
    if (!is_needed)
        return;
    nrrd_start_key(sink, key);
    for (size_t i = 0; i < image->channels; i++) {
        const struct channel channel = image_channel(image, i);
        put_channel(sink, &channel, key);
        sink_text(sink, i + 1 < image->channels ? " " : "\n");
    }
}

static void put_stored(struct sink *sink, enum nrrd_key key, const struct stored_header *header)
{
    if (!header->format || header_is_of(header, "nrrd"))
        return;
    nrrd_start_key(sink, key);
    sink_text(sink, header->format);
    sink_text(sink, header->size ? " " : "");
    nrrd_put_escaped(sink, header->bytes, header->size, false);
    sink_text(sink, "\n");
}

static void put_headers(struct sink *sink, const struct description *description)
{
    const struct stored_header *header = &description->header, *place = &description->place.header;
    put_stored(sink, KEY_HEADER, header);
    if (header->format && header_is_of(place, header->format) && place->bytes == header->bytes &&
        place->size == header->size)
        nrrd_put_key(sink, KEY_PLACE_HEADER, SAME_HEADER);
    else
        put_stored(sink, KEY_PLACE_HEADER, place);
}

/* `type` is that of the samples, which differs from the image's for halves. */
static void put_header(struct sink *sink, const struct image *image, enum sample_type type,
                       const char *encoding, struct report *report)
{
    const struct description *description = description_of(image);
    /* A measurement frame is all that we need the fifth version for. */
    const int version = header_is_of(&description->place.header, "nrrd") ? 5 : 4;
    sink_print(sink, "NRRD000%d\ntype: %s\nencoding: %s\nendian: %s\n", version,
               nrrd_type_name(type), encoding, byte_order_name(host_order()));
    if (image->unit) {
        sink_text(sink, "sample units: ");
        for (const char *c = image->unit; *c; c++)
            sink_write(sink, (uint8_t)*c < ' ' || *c == 0x7f ? " " : c, 1);
        sink_text(sink, "\n");
    }
    nrrd_emit_axes(sink, image);
    put_meaning(sink, image);
    for (enum nrrd_key key = KEY_NAMES; key <= KEY_SOURCES; key++)
        put_channels(sink, image, key);
    nrrd_emit_other_keys(sink, image, report);
    put_headers(sink, description);
    sink_text(sink, "\n");
}

struct raster *nrrd_start_plane(struct output *output, struct raster *raster, const char *encoding)
{
    if (!raster)
        return NULL;
    const struct image image = raster->image;
    const enum sample_type type = image.type == F16 ? F32 : image.type;
    raster = raster_as(raster, type, host_order(), ROWS_TOP_DOWN);
    if (raster && !description_of(&image)->cube.plane)
        put_header(output->sink, &image, type, encoding, raster_report(raster));
    return raster;
}

bool nrrd_write(struct output *output, struct raster *raster)
{
    return raster_write(nrrd_start_plane(output, raster, "raw"), output->sink);
}
