#include "formats/npy/npy.h"

#include "raster/channels.h"
#include "raster/convert.h"

#include <inttypes.h>
#include <stdio.h>

/* numpy pads the text so that the data start at a multiple of 64: for our sizes, always at 128. */
enum { TEXT_SIZE = 118 };

bool npy_write(struct output *output, struct raster *raster)
{
    static const uint8_t start[] = {0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, TEXT_SIZE, 0};
    raster = raster_opaque_picture(raster, "an array of grey or RGB");
    raster = raster_as(raster, F32, BYTES_LITTLE, ROWS_TOP_DOWN);
    if (!raster)
        return false;
    const struct image *image = &raster->image;
    char text[TEXT_SIZE];
    snprintf(text, sizeof text,
             "{'descr': '<f4', 'fortran_order': False, 'shape': (%" PRIu64 ", %" PRIu32 "%s), }",
             image->height, image->width, image->channels == 3 ? ", 3" : "");
    sink_write(output->sink, start, sizeof start);
    sink_print(output->sink, "%-*s\n", TEXT_SIZE - 1, text);
    return raster_write(raster, output->sink);
}

const struct writer npy_writer = {.write = npy_write};
