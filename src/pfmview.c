#include "cli/mapping_options.h"
#include "cli/tool.h"
#include "formats/list.h"
#include "formats/png/png.h"
#include "formats/pnm/pnm.h"
#include "inspect/flow.h"
#include "inspect/legend.h"
#include "inspect/view.h"
#include "raster/channels.h"

struct view {
    struct terminal terminal;
    bool png, pam, legend, flow;
};

static bool check_output(void *state, struct settings *settings)
{
    struct view *view = state;
    if (view->png && view->pam)
        return FAIL(&settings->report, "-png and -pam exclude each other");
    terminal_detect(&view->terminal);
    if (view->png || view->pam)
        settings_ignore(settings, (struct idle){"columns colors", "with -png or -pam"});
    else
        settings_ignore(settings, (struct idle){"maxval legend", "without -png or -pam"});
    return !view->png || check_png_maxval(state, settings);
}

#define AT(member) .at = offsetof(struct view, member)
static const struct option rows[] = {
    {"columns", "N", "fit this many columns, not the window", option_count, AT(terminal.columns),
     .least = 1, .most = UINT16_MAX},
    {"colors", "24bit|256|none", "what the terminal can show", option_choice, AT(terminal.colours)},
    {"png", NULL, "write the picture at full size, as PNG", option_flag, AT(png)},
    {"pam", NULL, "write the picture at full size, as PAM", option_flag, AT(pam)},
    {"legend", NULL, "put a colour bar beside that picture", option_flag, AT(legend)},
    {"flow", NULL, "colour two channels as optical flow", option_flag, AT(flow)},
};
static const struct option_group view_options = {OPTIONS(rows, struct view, .png = false),
                                                 .check = check_output};

static bool shows_flow(const struct view *view, const struct image *image)
{
    return view->flow || (image->tupltype && !strcmp(image->tupltype, TUPLTYPE_FLOW));
}

static bool show(struct reader *reader, struct output *output)
{
    const struct view *view = settings_of(output->settings, &view_options);
    struct raster *raster = reader_raster(reader);
    const bool is_flow = raster && shows_flow(view, &raster->image);
    if (!is_flow)
        raster = raster_picture(raster, "a picture");
    if (!raster)
        return false;
    raster->image.unit = view_unit(&raster->image);
    struct mapping mapping = *settings_mapping(output->settings);
    if (is_flow) {
        settings_ignore(output->settings,
                        (struct idle){"factor exposure curve palette", "on flow"});
        mapping.palette.count = 0;
    } else {
        mapping = view_mapping(&mapping, reader->format, &raster->image);
    }
    if (!view->png && !view->pam)
        return view_show(&view->terminal, reader, raster, mapping, is_flow, output->sink);
    if (view->png && !mapping.maxval)
        mapping.maxval = raster->image.maxval > UINT8_MAX ? UINT16_MAX : UINT8_MAX;
    struct raster *picture = view->legend ? map_with_legend(raster, &mapping, is_flow)
                             : is_flow    ? flow_apply(flow_prepare(raster, &mapping), &mapping)
                                          : map_raster(raster, &mapping);
    return view->png ? png_write(output, picture) : pnm_write(output, picture);
}

static bool handle(struct run *run, struct reader *reader)
{
    const bool shown = show(reader, &run->output);
    run->output.written += shown;
    return shown;
}

static const struct tool tool = {
    .name = TOOL("pfmview"),
    .summary = "Show images of any format in the terminal.",
    .operands = "[file...]",
    .formats = ALL_FORMATS,
    .groups = {&view_options, &mapping_options, &nodata_options, &channel_options},
    .handle = handle,
    .computes = true,
};

int main(int argc, char **argv)
{
    struct run run;
    tool_start(&run, &tool, argc, argv);
    const struct view *view = settings_of(&run.settings, &view_options);
    if (view->png || view->pam)
        tool_writes_binary(&run);
    /* The picture is a new image, and a kept stream has no bearing on the files after it. */
    run.output.keeping = NULL;
    run.keeping.follows_input = false;
    bool succeeded = true;
    for (size_t i = 0; i < run.count; i++)
        succeeded &= tool_each_image(&run, run.operands[i]);
    return tool_finish(&run, succeeded);
}
