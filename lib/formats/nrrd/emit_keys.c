/* Writes other people's keys, but for the well known ones that a step has made untrue. */
#include "formats/nrrd/emit.h"
#include "text/text.h"

enum change { PIXELS_MOVED = 1, LIST_PICKED = 2 };

/* 3D Slicer's segmentations count in pixels and layers, and diffusion images number their list. */
static const struct {
    const char *start, *end; /* of the name; digits may stand between them */
    enum change spoilt_by;
} fragile[] = {
    {"Segment", "_Extent:=", PIXELS_MOVED},
    {"Segmentation_ReferenceImageExtentOffset", ":=", PIXELS_MOVED},
    {"Segment", "_Layer:=", LIST_PICKED},
    {"DWMRI_gradient_", ":=", LIST_PICKED},
    {"DWMRI_B-matrix_", ":=", LIST_PICKED},
    {"DWMRI_NEX_", ":=", LIST_PICKED},
    {"MultiVolume.FrameLabels", ":=", LIST_PICKED},
    {"axis ", " index values:=", LIST_PICKED},
};

static unsigned changes_of(const struct image *image)
{
    const struct description *description = description_of(image);
    const struct cube *cube = &description->cube;
    unsigned changes = map_is_identity(&description->place.map) ? 0 : PIXELS_MOVED;
    if (cube->is_new)
        changes |= PIXELS_MOVED | LIST_PICKED;
    for (const struct cube_axis *axis = cube->axes; axis < cube->axes + cube->count; axis++)
        if (axis->first != 0 || axis->step != 1)
            changes |= axis->kind >= AXIS_IS_TIME ? LIST_PICKED : PIXELS_MOVED;
    for (size_t i = 0; i < image->channels; i++)
        if (image_channel(image, i).source != i + 1)
            changes |= LIST_PICKED;
    return changes;
}

/* What follows the text at the start of a line that ends with LF; NULL if it starts otherwise. */
static const char *after(const char *text, const char *line)
{
    return starts_with(line, text) ? line + strlen(text) : NULL;
}

static bool is_spoilt(const char *line, unsigned changes)
{
    for (size_t i = 0; i < COUNT_OF(fragile); i++) {
        const char *rest = changes & fragile[i].spoilt_by ? after(fragile[i].start, line) : NULL;
        while (rest && is_digit(*rest))
            rest++;
        if (rest && after(fragile[i].end, rest))
            return true;
    }
    return false;
}

void nrrd_emit_other_keys(struct sink *sink, const struct image *image, struct report *report)
{
    const struct stored_header *keys = &description_of(image)->keys;
    const unsigned changes = keys->size ? changes_of(image) : 0;
    for (size_t done = 0, size; done < keys->size; done += size) {
        const char *line = (const char *)keys->bytes + done;
        size = (size_t)((const char *)memchr(line, '\n', keys->size - done) + 1 - line);
        if (is_spoilt(line, changes))
            report_note(report, "dropped %.*s and any like it, which no longer hold",
                        (int)at_most(strcspn(line, ":"), 80), line);
        else
            sink_write(sink, line, size);
    }
}
