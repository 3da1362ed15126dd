#include "writing/like.h"

#include "text/number.h"

#include <inttypes.h>

static const struct option like_rows[] = {
    {"like", "FILE", "describe the image as this file's, which is in the output's format",
     .take = option_text},
};
const struct option_group like_options = {OPTIONS(like_rows, char *, NULL)};

const char *like_path(const struct settings *settings)
{
    return *(const char *const *)settings_of(settings, &like_options);
}

struct part {
    uint64_t origin[2];
    uint32_t plane; /* from 1; 0 if it was not given */
};

static bool take_origin(const struct argument *argument)
{
    struct part *part = argument->target;
    return parse_uints(argument->text, part->origin, 2) ||
           option_refuse(argument, "X,Y, both whole numbers from 0");
}

static const struct option part_rows[] = {
    {"origin", "X,Y", "where in that image the top left pixel was", .take = take_origin},
    {"plane", "N", "which of its planes the first image was, from 1", option_count,
     .at = offsetof(struct part, plane), .least = 1, .most = UINT32_MAX},
};

static bool check_part(void *state, struct settings *settings)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(part_rows); i++)
        if (!like_path(settings) && settings_given(settings, part_rows[i].name))
            return FAIL(&settings->report, "-%s needs -like", part_rows[i].name);
    return true;
}

const struct option_group like_part_options = {OPTIONS(part_rows, struct part, .plane = 0),
                                               .check = check_part};

static bool take_entry(struct output *output, struct reader *reader)
{
    struct settings *settings = output->settings;
    const struct part *part = settings_of(settings, &like_part_options);
    const struct description *description = description_of(&reader->entry.image);
    const uint64_t planes = cube_planes(&description->cube);
    if (part->plane > planes)
        return FAIL(&reader->report, "no plane %" PRIu32 ": the image has %" PRIu64 " plane%s",
                    part->plane, planes, plural(planes));
    struct image *like = pool_bytes(&settings->pool, sizeof *like);
    if (like)
        *like = reader->entry.image;
    if (!like || !image_detach(like, &settings->pool))
        return FAIL(&reader->report, "%s", settings->report.error);
    if (description->listing && description->listing->planes)
        like->height /= description->listing->planes;
    if (!output->writer->like->takes_header && description->place.kind <= PLACE_FRAME)
        report_note(&reader->report, "this file has no georeferencing for -like to copy");
    output->like = like;
    return true;
}

/* A listing has one entry for a cube, and one even for an image that cannot be decoded. */
bool like_read(struct output *output, struct reader *reader)
{
    const char *picker = output->writer->like->picker;
    if (picker)
        reader->settings = output->settings;
    reader->listing = true;
    while ((picker || !output->like) && reader_next(reader)) {
        if (!reader->entry.image.width)
            continue;
        if (!output->like)
            take_entry(output, reader);
        else
            report_note(&reader->report,
                        "took the header of the first image, but there are others; %s picks one",
                        picker);
    }
    return output->like || FAIL(&reader->report, "no image to take the header of");
}

static bool check_size(const struct output *output, const struct raster *raster)
{
    const struct settings *settings = output->settings;
    const struct part *part = settings_of(settings, &like_part_options);
    const struct image *image = &raster->image, *like = output->like;
    const uint64_t x = part->origin[0], y = part->origin[1];
    const char *remedy = description_of(image)->place.kind != PLACE_NONE
                             ? "leave -like out, since the kept image knows its own place"
                             : "leave -like out, and give -keep to the tool that reads that file";
    if (!settings_given(settings, "origin") &&
        (image->width != like->width || image->height != like->height))
        return FAIL(raster_report(raster),
                    "the image is %" PRIu32 "x%" PRIu64 ", but %s is %" PRIu32 "x%" PRIu64 "; %s",
                    image->width, image->height, like_path(settings), like->width, like->height,
                    remedy);
    if (size_add(x, image->width) > like->width || size_add(y, image->height) > like->height)
        return FAIL(raster_report(raster),
                    "at -origin=%" PRIu64 ",%" PRIu64 " the image, %" PRIu32 "x%" PRIu64
                    ", does not fit in %s, %" PRIu32 "x%" PRIu64,
                    x, y, image->width, image->height, like_path(settings), like->width,
                    like->height);
    return true;
}

/* From 0. Grey images stand for the planes in turn, and so do a colour image's channels. */
static uint64_t plane_of(const struct output *output, const struct image *image)
{
    const struct part *part = settings_of(output->settings, &like_part_options);
    const struct selection *images = settings_selection(output->settings, &image_options);
    const uint64_t channel = selection_only(settings_selection(output->settings, &channel_options));
    const uint64_t turn = image->channels == 1 ? output->written : 0;
    if (part->plane)
        return part->plane - 1 + turn;
    if (channel > 1)
        return channel - 1;
    return image->channels == 1 ? selection_at(images, turn) - 1 : 0;
}

/* Whether a kept cube is a run of planes along the first axis of the file's, from -plane on. */
static bool is_run(const struct output *output, const struct cube *own, const struct cube *whole)
{
    const struct part *part = settings_of(output->settings, &like_part_options);
    return part->plane && cube_source_axes(whole) &&
           cube_index(whole, part->plane - 1, 0) + cube_planes(own) <= whole->axes[0].length;
}

/* The part of the file's cube that the image is. */
static struct cube cube_in_file(const struct output *output, const struct image *image)
{
    struct cube own = description_of(image)->cube, whole = description_of(output->like)->cube;
    if (!output_keeps(output) || cube_planes(&own) == 1) {
        whole.plane = plane_of(output, image);
        return cube_pick(&whole);
    }
    if (cube_planes(&own) == cube_planes(&whole)) {
        whole.plane = own.plane;
        return whole;
    }
    if (is_run(output, &own, &whole)) {
        const struct part *part = settings_of(output->settings, &like_part_options);
        whole.plane = part->plane - 1;
        struct cube run = cube_pick(&whole);
        run.axes[0].length = cube_planes(&own);
        run.plane = own.plane;
        return run;
    }
    own.is_new = true;
    return own;
}

static bool take_header(const struct output *output, struct raster *raster,
                        struct description *description)
{
    struct image *image = &raster->image;
    const struct description *theirs = description_of(output->like);
    struct channel *channels =
        description_edit_channels(description, image, image->channels, raster->pool);
    if (!channels)
        return false;
    for (uint32_t i = 0; i < image->channels; i++)
        channels[i].source = i + 1;
    description->header = theirs->header;
    if (image->channels == 1 || !output_keeps(output))
        description->bayer = bayer_move(&theirs->bayer, &description->place.map);
    description->cube = cube_in_file(output, image);
    if (!image->unit)
        image->unit = output->like->unit;
    return true;
}

static void note_conflict(const struct output *output, const struct raster *raster,
                          const struct place *given)
{
    const struct image *image = &raster->image;
    const struct place *own = &description_of(image)->place;
    if (place_has_coordinates(own) &&
        (own->kind != given->kind ||
         place_distance(own, given, image->width, (double)image->height) >= 0.5))
        report_note(raster_report(raster),
                    "the kept image has other coordinates than %.800s, which replace them; leave "
                    "-like out to keep them",
                    like_path(output->settings));
}

struct raster *like_apply(const struct output *output, struct raster *raster)
{
    if (!raster || !output->like)
        return raster;
    if (!check_size(output, raster))
        return NULL;
    const struct part *part = settings_of(output->settings, &like_part_options);
    const struct pixel_map shift = map_shift((double)part->origin[0], (double)part->origin[1]);
    struct place place = description_of(output->like)->place;
    place.map = map_compose(&place.map, &shift);
    note_conflict(output, raster, &place);
    struct description *description = description_edit(&raster->image, raster->pool);
    if (!description)
        return NULL;
    description->place = place;
    if (output->writer->like->takes_header)
        return take_header(output, raster, description) ? raster : NULL;
    description->cube.is_new = true;
    return raster;
}
