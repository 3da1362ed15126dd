/* NRRD as a file to keep, in any type, and compressed if that is asked for. */
#include "formats/nrrd/nrrd.h"

#include "codecs/deflate.h"
#include "formats/nrrd/emit.h"
#include "writing/storage.h"

static const struct storage storage = {.name = "NRRD",
                                       .types = ALL_TYPES_BUT_HALF,
                                       .marked_types = ALL_TYPES_BUT_HALF,
                                       .has_gain = true};

static bool write_file(struct output *output, struct raster *raster)
{
    output_starts_array(output, raster, "other programs read");
    return nrrd_write(output, output_stored(output, raster, &storage));
}

const struct writer nrrd_writer = {.write = write_file, .options = {&storage_options}};
