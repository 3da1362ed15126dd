#include "writing/storage.h"

#include "raster/convert.h"
#include "writing/integers.h"

#include <float.h>
#include <math.h>

struct request {
    bool has_type;
    enum sample_type type;
    double fill; /* NaN if it was not given */
};

static bool take_type(const struct argument *argument)
{
    static const enum sample_type types[] = {U8, I8, U16, I16, U32, I32, F32, F64};
    struct request *request = argument->target;
    size_t place;
    if (!option_word(argument, &place))
        return false;
    request->has_type = true;
    request->type = types[place];
    return true;
}

static bool check_fill(double fill, enum sample_type type, struct report *report)
{
    const struct sample_traits *traits = &sample_traits[type];
    return isnan(fill) || traits->is_float || type_holds(type, fill) ||
           FAIL(report, "bad -fill %.17g: it must be a whole number from %.0f to %.0f, as %s is",
                fill, traits->min, traits->max, traits->name);
}

static bool check_request(void *state, struct settings *settings)
{
    const struct request *request = state;
    return !request->has_type || check_fill(request->fill, request->type, &settings->report);
}

static const struct option rows[] = {
    {"type", "u8|i8|u16|i16|u32|i32|f32|f64", "the samples' type (a kept image's own; else f32)",
     .take = take_type},
    {"fill", "V", "what holes become in an integer type (the source's no-data value)", option_real,
     .at = offsetof(struct request, fill), .least = -DBL_MAX, .most = DBL_MAX},
};
const struct option_group storage_options = {OPTIONS(rows, struct request, .fill = NAN),
                                             .check = check_request};

/* Halves travel as floats. */
static enum sample_type own_type(const struct image *image)
{
    bool all_halves = image->type == F32;
    for (size_t i = 0; all_halves && i < image->channels; i++)
        all_halves = image_channel(image, i).type == F16;
    return all_halves ? F16 : image->type;
}

static enum sample_type choose_type(const struct raster *raster, const struct storage *storage)
{
    static const enum sample_type by_size[] = {U8, I8, U16, I16, U32, I32, F32, I64, F64};
    const enum sample_type own = own_type(&raster->image);
    if (storage->types & TYPE_BIT(own))
        return own;
    enum sample_type widest = F32;
    for (size_t i = 0; i < COUNT_OF(by_size); i++) {
        if (!(storage->types & TYPE_BIT(by_size[i])))
            continue;
        widest = by_size[i];
        if (type_covers(widest, own))
            return widest;
    }
    report_note(raster_report(raster), "%s has no %s, so the samples are rounded to %s",
                storage->name, sample_traits[own].name, sample_traits[widest].name);
    return widest;
}

/* Another program may have changed the floats that halves travel as. */
static bool apply_halving(struct raster *raster, void *to, const void *from, size_t count)
{
    const float *floats = from;
    uint16_t *halves = to;
    unsigned changed = 0;
    count *= raster->image.channels;
    samples_to_half(halves, floats, count);
    for (size_t done = 0; done < count; done += SAMPLE_RUN) {
        const size_t part = at_most(count - done, SAMPLE_RUN);
        float stored[SAMPLE_RUN];
        samples_to_float(stored, halves + done, F16, part);
        for (size_t i = 0; i < part; i++)
            changed += islessgreater(stored[i], floats[done + i]) != 0;
    }
    if (changed)
        report_note(raster_report(raster), "precision lost: the stream says that it holds halves, "
                                           "but not all its values fit one; -type=f32 keeps them");
    return true;
}

/* Makes the channels forget the types that they had in the source. */
static struct raster *with_one_type(struct raster *raster)
{
    if (!raster || !description_of(&raster->image)->channels)
        return raster;
    struct image *image = &raster->image;
    struct channel *channels = description_edit_channels(description_edit(image, raster->pool),
                                                         image, image->channels, raster->pool);
    for (size_t i = 0; channels && i < image->channels; i++)
        channels[i].type = image->type;
    return channels ? raster : NULL;
}

static struct raster *as_reals(struct raster *raster, enum sample_type type, bool can_mark)
{
    const struct image *image = &raster->image;
    const bool marked = image->holes == HOLES_MARKED;
    if (image->type == type && (can_mark || !marked))
        return raster;
    if (marked)
        raster = raster_real(raster, NULL);
    const enum sample_type via = type == F16 ? F32 : type;
    if (raster && (raster->image.type != via || type == F16))
        raster = raster_cast(raster, via);
    if (type == F16 && (raster = raster_pointwise(raster, sizeof *raster, apply_halving)))
        raster->image.type = F16;
    return raster;
}

static struct raster *as_integers(struct raster *raster, enum sample_type type, double fill,
                                  const struct storage *storage)
{
    const struct image *image = &raster->image;
    if (!check_fill(fill, type, raster_report(raster)))
        return NULL;
    const bool given = !isnan(fill);
    if (!given && image->holes != HOLES_ARE_NAN && type_holds(type, image->nodata))
        fill = image->nodata;
    const bool can_mark = storage->marked_types & TYPE_BIT(type);
    if (!given && !isnan(fill) && !can_mark)
        report_note(raster_report(raster),
                    "%s has no place for the no-data value, so any holes are samples of %.17g%s",
                    storage->name, fill,
                    storage->types & TYPE_BIT(F32) ? "; as floats they are NaN" : "");
    if (image->type != type || given)
        raster = raster_integers(raster, type, fill);
    if (raster && !can_mark)
        raster->image.holes = HOLES_ARE_NAN;
    return raster;
}

static void note_losses(struct raster *raster, const struct storage *storage)
{
    struct image *image = &raster->image;
    const struct description *description = description_of(image);
    const struct place *place = &description->place;
    if (storage->place_format && place_has_coordinates(place) &&
        !header_is_of(&place->header, storage->place_format))
        report_note(
            raster_report(raster),
            "dropped the coordinates, which are another format's and are not converted to %s",
            storage->name);
    for (size_t i = 0; description->channels && !storage->has_gain && i < image->channels; i++) {
        const struct channel channel = image_channel(image, i);
        if (channel.gain == 1 && channel.offset == 0)
            continue;
        image->unit = NULL;
        report_note(raster_report(raster),
                    "%s gets the stored samples, without their scale and offset; " TOOL(
                        "pfmcalc") " 'a*%.15g%+.15g' applies them",
                    storage->name, channel.gain, channel.offset);
    }
}

struct raster *output_stored(struct output *output, struct raster *raster,
                             const struct storage *storage)
{
    if (!raster)
        return NULL;
    const struct request *request = settings_of(output->settings, &storage_options);
    const enum sample_type type = request->has_type      ? request->type
                                  : output_keeps(output) ? choose_type(raster, storage)
                                                         : F32;
    note_losses(raster, storage);
    if (sample_traits[type].is_float) {
        settings_ignore(output->settings, (struct idle){"fill", "on floats, whose holes are NaN"});
        raster = as_reals(raster, type, storage->marked_types & TYPE_BIT(type));
        return request->has_type ? with_one_type(raster) : raster;
    }
    /* A double would round these on their way. */
    if (sample_traits[raster->image.type].size == 8 && raster->image.type == type) {
        settings_ignore(output->settings, (struct idle){"fill", "on 64-bit integers"});
        return as_integers(raster, type, NAN, storage);
    }
    return as_integers(raster, type, request->fill, storage);
}
