#include "formats/pfm/pfm.h"

#include "raster/channels.h"
#include "raster/convert.h"
#include "text/number.h"

#include <stdio.h>
#include <stdlib.h>

/* Netpbm's %f, unless that would change the value. */
static void format_scale(char *to, size_t size, float scale)
{
    if (scale == 1) {
        stpcpy(to, "1.000000");
        return;
    }
    for (int places = 6; snprintf(to, size, "%.*f", places, scale), strtof(to, NULL) != scale;)
        places++;
}

bool pfm_write_verbatim(struct output *output, struct raster *raster)
{
    if (!raster)
        return false;
    struct sink *sink = output->sink;
    const struct image *image = &raster->image;
    const bool grey = image->channels == 1;
    char scale[64], *to = sink_room(sink, 128);
    format_scale(scale, sizeof scale, image->scale > 0 ? image->scale : 1);
    to = stpcpy(to, image->alpha         ? "PF4\n"
                    : image->type == F16 ? (grey ? "Ph\n" : "PH\n")
                                         : (grey ? "Pf\n" : "PF\n"));
    to = stpcpy(format_uint(to, image->width), " ");
    to = stpcpy(format_uint(to, image->height), image->byte_order == BYTES_LITTLE ? "\n-" : "\n");
    sink_commit(sink, stpcpy(stpcpy(to, scale), "\n"));
    return raster_write(raster, sink);
}

bool pfm_write(struct output *output, struct raster *raster)
{
    const struct place *place = raster ? &description_of(&raster->image)->place : NULL;
    if (place && place_has_coordinates(place) && !map_is_identity(&place->map))
        report_note(raster_report(raster),
                    "PFM has no place for the coordinates, and the old ones no longer fit; -keep "
                    "brings them along");
    raster = raster_narrowed_for_pfm(raster_for_pfm(raster));
    return pfm_write_verbatim(output, raster_as(raster, F32, output_byte_order(output),
                                                output_row_order(output, ROWS_BOTTOM_UP)));
}
