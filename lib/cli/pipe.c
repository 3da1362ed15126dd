#include "cli/pipe.h"

#include "raster/channels.h"

static bool write_pipe(struct output *output, struct raster *raster)
{
    if (!output_keeps(output))
        return pfm_write(output, raster);
    if (output->byte_order)
        settings_ignore(output->settings, (struct idle){"endian", "with -keep"});
    if (output->row_order)
        settings_ignore(output->settings, (struct idle){"topdown bottomup", "with -keep"});
    return nrrd_write(output, raster);
}

const struct writer pipe_writer = {.write = write_pipe, .options = {&keep_options}};

struct raster *pipe_channels(const struct output *output, struct raster *raster)
{
    return output_keeps(output) ? raster : raster_for_pfm(raster);
}

enum row_order pipe_row_order(const struct output *output)
{
    return output_keeps(output) ? ROWS_TOP_DOWN : output_row_order(output, ROWS_BOTTOM_UP);
}
