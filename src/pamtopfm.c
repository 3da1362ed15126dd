#include "cli/tool.h"
#include "formats/pfm.h"
#include "formats/pnm.h"
#include "raster/channels.h"

#include <float.h>

static float scale = 1;

static void take_scale(const struct option *option, const char *text)
{
    scale = (float)option_real(option, text, FLT_MIN, FLT_MAX);
}

static const struct option own_rows[] = {
    {"scale", "F", "the value of white, and the header's scale (1)", take_scale, .netpbm = true},
    {"plain", NULL, "changes nothing, as in Netpbm", option_flag, .target = &settings.write.plain},
};
static const struct option_group own_options = OPTION_GROUP(own_rows, NULL);

static const struct tool tool = {
    .name = TOOL("pamtopfm"),
    .summary = "Convert PBM, PGM, PPM or PAM to PFM.",
    .formats = &netpbm_only,
    .groups = {&own_options, &output_endian_options, &output_order_options, &unmapping_options,
               &nodata_options, &channel_options},
};

static bool convert(struct reader *reader, struct sink *out)
{
    struct raster *levels = raster_opaque_picture(reader_raster(reader), "PFM");
    return pfm_write(out, unmap_raster(levels, &settings.mapping, scale), &settings.write);
}

int main(int argc, char **argv)
{
    return tool_filter(&tool, convert, argc, argv);
}
