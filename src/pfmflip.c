#include "cli/pipe.h"
#include "compute/flip.h"
#include "formats/list.h"

struct request {
    bool given;
    struct flip flip;
};

static bool add(const struct argument *argument, struct flip flip)
{
    struct request *request = argument->target;
    request->given = true;
    request->flip = flip_compose(request->flip, flip);
    return true;
}

static bool take_leftright(const struct argument *argument)
{
    return add(argument, (struct flip){.left_right = true});
}

static bool take_topbottom(const struct argument *argument)
{
    return add(argument, (struct flip){.top_bottom = true});
}

static bool take_transpose(const struct argument *argument)
{
    return add(argument, (struct flip){.transposes = true});
}

static bool take_r90(const struct argument *argument)
{
    return add(argument, (struct flip){.transposes = true, .top_bottom = true});
}

static bool take_r180(const struct argument *argument)
{
    return add(argument, (struct flip){.left_right = true, .top_bottom = true});
}

static bool take_r270(const struct argument *argument)
{
    return add(argument, (struct flip){.transposes = true, .left_right = true});
}

static bool check_request(void *state, struct settings *settings)
{
    const struct request *request = state;
    return request->given ||
           FAIL(&settings->report, "give -leftright, -topbottom, -transpose, -r90, -r180 or -r270");
}

static const struct option rows[] = {
    {"leftright", NULL, "mirror left for right", take_leftright, .netpbm = true},
    {"topbottom", NULL, "mirror top for bottom", .take = take_topbottom},
    {"transpose", NULL, "make the rows columns", .take = take_transpose},
    {"r90", NULL, "turn a quarter counter-clockwise", .take = take_r90},
    {"r180", NULL, "turn half way round", .take = take_r180},
    {"r270", NULL, "turn a quarter clockwise", .take = take_r270},
    {"lr", NULL, "the same as -leftright", .take = take_leftright},
    {"tb", NULL, "the same as -topbottom", .take = take_topbottom},
    {"xy", NULL, "the same as -transpose", .take = take_transpose},
    {"ccw", NULL, "the same as -r90", .take = take_r90},
    {"cw", NULL, "the same as -r270", .take = take_r270},
};
static const struct option_group flip_options = {OPTIONS(rows, struct request, .given = false),
                                                 .check = check_request};

static struct raster *convert(struct reader *reader, struct output *output)
{
    const struct request *request = settings_of(output->settings, &flip_options);
    return raster_flip(pipe_channels(output, reader_samples(reader)), request->flip);
}

static const struct tool tool = {
    .name = TOOL("pfmflip"),
    .summary = "Mirror images of any format, or turn them by quarters, and write PFM.",
    .formats = ALL_FORMATS,
    .writer = &pipe_writer,
    .convert = convert,
    .groups = {&flip_options, &channel_options, &nodata_options},
    .reads_with_defaults = true,
    .computes = true,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
