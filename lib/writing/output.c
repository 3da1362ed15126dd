#include "writing/output.h"

#include <inttypes.h>

static bool is_alike(const struct image *a, const struct image *b)
{
    return a->width == b->width && a->height == b->height && a->channels == b->channels &&
           a->type == b->type;
}

static bool follow_cube(struct output *output, const struct raster *raster)
{
    const struct cube *cube = &description_of(&raster->image)->cube;
    const uint64_t left = cube_planes(cube) - cube->plane;
    if (output->planes_left ? left != output->planes_left || !cube->plane : cube->plane != 0)
        return FAIL(raster_report(raster),
                    "the inputs are cubes of different lengths, so the result is no one array");
    if (!cube->plane)
        output->array = raster->image;
    output->planes_left = left - 1;
    return is_alike(&output->array, &raster->image) ||
           FAIL(raster_report(raster),
                "plane %" PRIu64 " differs from the cube's first in size, channels or type",
                cube->plane + 1);
}

bool output_write(struct output *output, struct raster *raster)
{
    if (!raster || (output_keeps(output) && !follow_cube(output, raster)) ||
        !output->writer->write(output, raster))
        return false;
    output->written++;
    return true;
}

bool output_starts_array(const struct output *output, const struct raster *raster,
                         const char *others)
{
    if (description_of(&raster->image)->cube.plane)
        return false;
    if (output->written)
        report_note(raster_report(raster),
                    "the images are separate arrays, of which %s only the first; " TOOL(
                        "pfmcat") " -keep -planes makes them one",
                    others);
    return true;
}

void *output_state(struct output *output, size_t size, struct report *report)
{
    if (!output->state)
        output->state = pool_object(&output->settings->pool, size, NULL);
    if (!output->state)
        report_error(report, "%s", output->settings->report.error);
    return output->state;
}
