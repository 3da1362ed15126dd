#include "cli/tool.h"
#include "formats/png.h"
#include "formats/pnm.h"
#include "inspect/view.h"
#include "raster/channels.h"

static struct terminal terminal;
static bool png, pam;

static void take_colours(const struct option *option, const char *text)
{
    terminal.colours = (enum terminal_colours)(COLOURS_24_BIT + option_word(option, text));
}

static void check_output(void)
{
    if (png && pam)
        usage_error("-png and -pam exclude each other");
    if (png)
        check_png_maxval();
}

static const struct option own_rows[] = {
    {"columns", "N", "fit this many columns, not the window", option_count,
     .target = &terminal.columns, .least = 1, .most = UINT16_MAX},
    {"colors", "24bit|256|none", "what the terminal can show", .take = take_colours},
    {"png", NULL, "write the picture at full size, as PNG", option_flag, .target = &png},
    {"pam", NULL, "write the picture at full size, as PAM", option_flag, .target = &pam},
};
static const struct option_group own_options = OPTION_GROUP(own_rows, check_output);

static const struct tool tool = {
    .name = TOOL("pfmview"),
    .summary = "Show images of any format in the terminal.",
    .operands = "[file...]",
    .formats = &all_formats,
    .groups = {&own_options, &mapping_options, &nodata_options, &channel_options, &hdu_options,
               &plane_options, &thermal_options, &raw_input_options, &input_order_options},
};

static bool show(struct reader *reader, struct sink *out)
{
    struct raster *raster = raster_picture(reader_raster(reader), "a picture");
    if (!raster)
        return false;
    struct mapping mapping = view_mapping(&settings.mapping, &raster->image);
    if (pam)
        return pnm_write(out, map_raster(raster, &mapping), &settings.write);
    if (!png)
        return view_show(&terminal, reader, raster, mapping, out);
    if (!mapping.maxval)
        mapping.maxval = raster->image.maxval > UINT8_MAX ? UINT16_MAX : UINT8_MAX;
    return png_write(out, map_raster(raster, &mapping), &settings.write);
}

int main(int argc, char **argv)
{
    const size_t count = tool_start(&tool, argc, argv);
    if (png || pam)
        tool_writes_binary();
    terminal_detect(&terminal);
    bool succeeded = true;
    for (size_t i = 0; i < count; i++)
        succeeded &= tool_each_image(argv[i], show);
    return tool_finish(succeeded);
}
