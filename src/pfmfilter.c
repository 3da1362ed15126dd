#include "cli/pipe.h"
#include "compute/filter.h"
#include "formats/list.h"

static bool take_side(const struct argument *argument)
{
    return option_count(argument) &&
           (*(const uint32_t *)argument->target % 2 || option_refuse(argument, "an odd number"));
}

static bool take_sigma(const struct argument *argument)
{
    return option_real(argument) &&
           (*(const double *)argument->target > 0 || option_refuse(argument, "above 0"));
}

#define AT(member) .at = offsetof(struct filter, member)
#define SIDE(limit) take_side, AT(side), .least = 1, .most = (limit)
static const struct option rows[] = {
    [FILTER_GAUSSIAN] = {"gaussian", "SIGMA", "blur by a Gaussian, cut off at 4 sigma", take_sigma,
                         AT(sigma), .least = 0, .most = FILTER_SIGMA_MAX},
    [FILTER_MEAN] = {"mean", "N", "the mean of an odd N x N window", SIDE(FILTER_SIDE_MAX)},
    [FILTER_MEDIAN] = {"median", "N", "its median", SIDE(FILTER_MEDIAN_SIDE_MAX)},
    [FILTER_MIN] = {"min", "N", "its least sample", SIDE(FILTER_SIDE_MAX)},
    [FILTER_MAX] = {"max", "N", "its greatest sample", SIDE(FILTER_SIDE_MAX)},
    {"fillholes", NULL, "change only the holes, to the filter's value", option_flag,
     AT(fills_holes)},
};

static bool check_filter(void *state, struct settings *settings)
{
    struct filter *filter = state;
    size_t given = 0;
    for (enum filter_kind kind = FILTER_GAUSSIAN; kind <= FILTER_MAX; kind++) {
        if (settings_given(settings, rows[kind].name)) {
            filter->kind = kind;
            given++;
        }
    }
    return given == 1 ||
           FAIL(&settings->report,
                "give one of -gaussian=SIGMA, -mean=N, -median=N, -min=N and -max=N%s",
                given ? "; a pipe applies several in turn" : "");
}

static const struct option_group filter_options = {OPTIONS(rows, struct filter, .side = 1),
                                                   .check = check_filter};

static struct raster *convert(struct reader *reader, struct output *output)
{
    const struct filter *filter = settings_of(output->settings, &filter_options);
    const struct result_form form = {output_keeps(output), pipe_row_order(output)};
    return raster_filter(pipe_channels(output, reader_values(reader)), filter, form);
}

static const struct tool tool = {
    .name = TOOL("pfmfilter"),
    .summary = "Smooth an image of any format, or fill its holes, and write PFM.",
    .formats = ALL_FORMATS,
    .groups = {&filter_options, &nodata_options, &channel_options},
    .reads_with_defaults = true,
    .writer = &pipe_writer,
    .convert = convert,
    .computes = true,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
