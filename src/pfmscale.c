#include "cli/pipe.h"
#include "compute/result.h"
#include "compute/scale.h"
#include "formats/list.h"

struct request {
    uint32_t reduce, width, height;
    enum scale_filter filter;
    bool nomix, sum;
};

static bool check_request(void *state, struct settings *settings)
{
    struct request *request = state;
    const bool sized = request->width || request->height;
    if (!sized && !request->reduce)
        return FAIL(&settings->report, "give -reduce=N, or -width=N, -height=N or both");
    if (sized && request->reduce)
        return FAIL(&settings->report, "-reduce excludes -width and -height");
    if (request->nomix && settings_given(settings, "filter"))
        return FAIL(&settings->report, "-nomix and -filter exclude each other");
    if (request->sum && (sized || request->nomix || settings_given(settings, "filter")))
        return FAIL(&settings->report, "-sum goes with -reduce, and not with -nomix or -filter");
    if (request->sum)
        request->filter = SCALE_SUM;
    if (request->nomix)
        request->filter = SCALE_NEAREST;
    return true;
}

#define AT(member) .at = offsetof(struct request, member)
#define SIDE .least = 1, .most = IMAGE_SIDE_MAX
static const struct option rows[] = {
    {"reduce", "N", "make one pixel of each N x N block", option_count, AT(reduce), SIDE},
    {"width", "N", "the result's width; alone, it keeps the aspect", option_count, AT(width), SIDE},
    {"height", "N", "the result's height, likewise", option_count, AT(height), SIDE,
     .netpbm = true},
    {"filter", "box|triangle", "mix by area (box), or bilinearly", option_choice, AT(filter)},
    {"sum", NULL, "with -reduce, add each block up, as a camera bins", option_flag, AT(sum)},
    {"nomix", NULL, "take the nearest sample, valid or not", option_flag, AT(nomix)},
};
static const struct option_group scale_options = {
    OPTIONS(rows, struct request, .filter = SCALE_AREA), .check = check_request};

static struct raster *convert(struct reader *reader, struct output *output)
{
    const struct request *r = settings_of(output->settings, &scale_options);
    struct raster *values =
        pipe_channels(output, r->nomix ? reader_samples(reader) : reader_values(reader));
    if (values && r->sum && output_keeps(output))
        result_note_offsets(&values->image, &reader->report);
    if (r->reduce)
        return raster_reduce(values, r->reduce, r->filter);
    return raster_scale(values, r->width, r->height, r->filter);
}

static const struct tool tool = {
    .name = TOOL("pfmscale"),
    .summary = "Change the size of images of any format, and write PFM. Holes do not spread.",
    .formats = ALL_FORMATS,
    .groups = {&scale_options, &nodata_options, &channel_options},
    .reads_with_defaults = true,
    .writer = &pipe_writer,
    .convert = convert,
    .computes = true,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
