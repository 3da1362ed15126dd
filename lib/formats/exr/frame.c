/*
 * The display window is the frame. A cut moves the data window within it; a scale, a mirroring or
 * a turn is done to the frame as a whole, whose top left corner stays where it was, to scale.
 */
#include "formats/exr/frame.h"

#include "formats/exr/attributes.h"
#include "text/text.h"

#include <math.h>
#include <stdio.h>

enum change { CUT = 1, SCALED = 2, TURNED = 4 };

#define FOLLOWED                                                    \
    "dataWindow displayWindow originalDataWindow pixelAspectRatio " \
    "screenWindowCenter screenWindowWidth xDensity"

/* These are copied while they hold, and else dropped. */
static const struct {
    const char *name;
    unsigned spoilt_by;
} fragile[] = {{"ascFramingDecisionList", SCALED | TURNED},
               {"envmap", CUT | TURNED},
               {"worldToCamera", TURNED},
               {"worldToNDC", TURNED},
               {"wrapmodes", CUT | TURNED}};

bool exr_is_of_frame(const char *name)
{
    bool found = is_among(name, FOLLOWED);
    for (size_t i = 0; i < COUNT_OF(fragile); i++)
        found |= !strcmp(name, fragile[i].name);
    return found;
}

/* A window along one axis, from the edge before its first pixel to that after its last. */
struct span {
    double start, end;
};

/* Each array has x and then y. */
struct frame {
    struct span data[2], display[2], original[2];
    bool has_original;
    double aspect, centre[2], screen_width;
    double density; /* 0 if it is unknown */
};

/* An axis of the image. Position p on it is at `start` + p * `step` on an axis of the source. */
struct axis {
    size_t source;
    double start, step, length;
};

static double length_of(struct span span)
{
    return span.end - span.start;
}

/* OpenEXR refuses a window that reaches half of the range of its integers. */
static bool is_valid_window(const struct span window[2])
{
    const double limit = (1 << 30) - 2;
    bool is_valid = true;
    for (size_t i = 0; i < 2; i++)
        is_valid &= window[i].start > -limit && window[i].end < limit && length_of(window[i]) >= 1;
    return is_valid;
}

static bool is_valid_aspect(double aspect)
{
    return aspect > 1e-6 && aspect < 1e6;
}

static bool is_valid(const struct frame *frame)
{
    const double reals[] = {frame->centre[0], frame->centre[1], frame->screen_width,
                            frame->density};
    bool fit = true;
    for (size_t i = 0; i < COUNT_OF(reals); i++)
        fit &= fabs(reals[i]) < 1e38;
    return fit && is_valid_window(frame->data) && is_valid_window(frame->display) &&
           is_valid_aspect(frame->aspect) && frame->screen_width >= 0;
}

static bool read_window(const struct exr_attributes *from, const char *name, struct span window[2])
{
    const struct exr_attribute *box = exr_find_attribute(from, name, "box2i");
    for (size_t i = 0; box && i < 2; i++)
        window[i] = (struct span){(int32_t)exr_word(box, i), (int32_t)exr_word(box, 2 + i) + 1.0};
    return box != NULL;
}

static double read_real(const struct exr_attributes *from, const char *name, const char *type,
                        size_t index, double usual)
{
    const struct exr_attribute *attribute = exr_find_attribute(from, name, type);
    return attribute ? float_from_bits(exr_word(attribute, index)) : usual;
}

static bool read_frame(struct frame *frame, const struct exr_attributes *from)
{
    if (!read_window(from, "dataWindow", frame->data))
        return false;
    if (!read_window(from, "displayWindow", frame->display))
        memcpy(frame->display, frame->data, sizeof frame->display);
    frame->has_original = read_window(from, "originalDataWindow", frame->original);
    frame->aspect = read_real(from, "pixelAspectRatio", "float", 0, 1);
    for (size_t i = 0; i < 2; i++)
        frame->centre[i] = read_real(from, "screenWindowCenter", "v2f", i, 0);
    frame->screen_width = read_real(from, "screenWindowWidth", "float", 0, 1);
    frame->density = read_real(from, "xDensity", "float", 0, 0);
    return is_valid(frame);
}

/* A map that has been through a stream's header may be off in its last digits. */
static bool is_near(double a, double b)
{
    return fabs(a - b) < 1e-6;
}

/* False if the image lies at a slant in the frame. */
static bool find_axes(struct axis axes[2], const struct frame *source, const struct image *image)
{
    const struct pixel_map *map = &description_of(image)->place.map;
    const double steps[2][2] = {{map->across.x, map->across.y}, {map->down.x, map->down.y}};
    const double corner[] = {map->corner.x, map->corner.y};
    const double lengths[] = {image->width, (double)image->height};
    const bool is_swapped = fabs(steps[0][1]) > fabs(steps[0][0]);
    for (size_t i = 0; i < 2; i++) {
        const size_t along = is_swapped ? 1 - i : i;
        axes[i] = (struct axis){along, source->data[along].start + corner[along], steps[i][along],
                                lengths[i]};
        if (!isnormal(axes[i].step) || !is_near(steps[i][1 - along] / axes[i].step, 0))
            return false;
    }
    return true;
}

/* Where a scale leaves part of a pixel over at the image's edge, the window ends with the image. */
static double nearest_edge(double position, double length)
{
    const double within = 1 - 1e-6;
    const double edge = position < length / 2 ? 0 : length;
    return fabs(position - edge) < within ? edge : floor(position + 0.5);
}

/* A window of the source, in the image's pixels. */
static struct span in_pixels(const struct span window[2], const struct axis *axis)
{
    const double a = (window[axis->source].start - axis->start) / axis->step;
    const double b = (window[axis->source].end - axis->start) / axis->step;
    const double start = nearest_edge(a < b ? a : b, axis->length);
    const double end = nearest_edge(a < b ? b : a, axis->length);
    return (struct span){start, end > start + 1 ? end : start + 1};
}

static struct span shifted(struct span span, double by)
{
    return (struct span){span.start + by, span.end + by};
}

static struct frame move_frame(const struct frame *source, const struct axis axes[2])
{
    struct frame frame = *source;
    const bool is_swapped = axes[0].source == 1;
    for (size_t i = 0; i < 2; i++) {
        const struct axis *axis = &axes[i];
        const struct span display = in_pixels(source->display, axis);
        const double corner = floor(source->display[axis->source].start / fabs(axis->step) + 0.5);
        frame.data[i] = shifted((struct span){0, axis->length}, corner - display.start);
        frame.display[i] = shifted(display, corner - display.start);
        frame.original[i] = shifted(in_pixels(source->original, axis), corner - display.start);
        /* On the screen y runs up, so a swap of the axes changes both signs. */
        if ((axis->step < 0) != is_swapped)
            frame.centre[i] = 0 - source->centre[axis->source];
        else
            frame.centre[i] = source->centre[axis->source];
    }
    if (is_swapped) {
        frame.aspect = 1 / source->aspect;
        frame.density *= source->aspect;
        frame.screen_width *=
            length_of(source->display[1]) / (length_of(source->display[0]) * source->aspect);
    }
    frame.aspect *= fabs(axes[0].step / axes[1].step);
    frame.density /= fabs(axes[0].step);
    return frame;
}

static unsigned find_changes(const struct frame *source, const struct axis axes[2])
{
    unsigned changes = 0;
    for (size_t i = 0; i < 2; i++) {
        const struct span data = in_pixels(source->data, &axes[i]);
        changes |= data.start != 0 || data.end != axes[i].length ? CUT : 0;
        changes |= is_near(fabs(axes[i].step), 1) ? 0 : SCALED;
        changes |= axes[i].source != i || axes[i].step < 0 ? TURNED : 0;
    }
    return changes;
}

static void put_fragile(struct buffer *header, const struct exr_attributes *from, unsigned changes)
{
    char dropped[100] = "";
    for (const struct exr_attribute *a = from->at; a && a < from->at + from->count; a++) {
        for (size_t i = 0; i < COUNT_OF(fragile); i++) {
            if (strcmp(a->name, fragile[i].name) != 0 || exr_is_left_behind(a->name, a->type))
                continue;
            const size_t used = strlen(dropped);
            if (fragile[i].spoilt_by & changes)
                snprintf(dropped + used, sizeof dropped - used, "%s%s", used ? ", " : "", a->name);
            else
                exr_put_attribute(header, a);
        }
    }
    if (*dropped)
        report_note(header->report, "dropped %s, which moving the pixels has made untrue", dropped);
}

/* False, with nothing changed, if the place gives no windows that a file may have. */
static bool follow_place(struct frame *frame, struct buffer *header, const struct image *image,
                         struct pool *pool)
{
    const struct exr_attributes attributes =
        exr_parse_attributes(&description_of(image)->place.header, pool);
    struct frame source = {0};
    struct axis axes[2];
    if (!read_frame(&source, &attributes) || !find_axes(axes, &source, image))
        return false;
    const struct frame moved = move_frame(&source, axes);
    if (!is_valid(&moved))
        return false;
    *frame = moved;
    put_fragile(header, &attributes, find_changes(&source, axes));
    return true;
}

static double aspect_of(const struct description *description)
{
    if (description->place.kind != PLACE_SIZE || !description->place.grid)
        return 1;
    const struct grid grid = place_grid(&description->place, &description->cube);
    const double aspect = grid_spacing(&grid, 0) / grid_spacing(&grid, 1);
    return is_valid_aspect(aspect) ? aspect : 1;
}

static void put_window(struct buffer *header, const char *name, const struct span window[2])
{
    const double corners[] = {window[0].start, window[1].start, window[0].end - 1,
                              window[1].end - 1};
    uint32_t words[COUNT_OF(corners)];
    for (size_t i = 0; i < COUNT_OF(corners); i++)
        words[i] = (uint32_t)(int32_t)corners[i];
    exr_put_words(header, name, "box2i", words, COUNT_OF(words));
}

static void put_real(struct buffer *header, const char *name, double value)
{
    const uint32_t bits = float_bits((float)value);
    exr_put_words(header, name, "float", &bits, 1);
}

int32_t exr_put_frame(struct buffer *header, const struct image *image, struct pool *pool)
{
    const struct description *description = description_of(image);
    const struct span across = {0, image->width}, down = {0, (double)image->height};
    struct frame frame = {.data = {across, down},
                          .display = {across, down},
                          .aspect = aspect_of(description),
                          .screen_width = 1};
    if (header_is_of(&description->place.header, "exr") &&
        !follow_place(&frame, header, image, pool))
        report_note(pool->report, "dropped the windows, which are damaged or cannot be moved so");
    put_window(header, "dataWindow", frame.data);
    put_window(header, "displayWindow", frame.display);
    if (frame.has_original && is_valid_window(frame.original))
        put_window(header, "originalDataWindow", frame.original);
    put_real(header, "pixelAspectRatio", frame.aspect);
    const uint32_t centre[] = {float_bits((float)frame.centre[0]),
                               float_bits((float)frame.centre[1])};
    exr_put_words(header, "screenWindowCenter", "v2f", centre, COUNT_OF(centre));
    put_real(header, "screenWindowWidth", frame.screen_width);
    if (frame.density > 0)
        put_real(header, "xDensity", frame.density);
    return (int32_t)frame.data[1].start;
}
