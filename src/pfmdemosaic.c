#include "cli/tool.h"
#include "compute/demosaic.h"
#include "formats/list.h"
#include "formats/pfm/pfm.h"
#include "raster/order.h"

static bool take_pattern(const struct argument *argument)
{
    size_t place;
    if (!option_word(argument, &place))
        return false;
    *(const char **)argument->target = &MOSAIC_PATTERNS[place * sizeof "RGGB"];
    return true;
}

static const struct option rows[] = {
    {"pattern", MOSAIC_PATTERNS, "the cell at the top left (a FITS file's BAYERPAT)",
     .take = take_pattern},
};
static const struct option_group pattern_options = {OPTIONS(rows, char *, NULL)};

static const char *pattern_for(struct reader *reader, const struct output *output)
{
    const char *const *given = settings_of(reader->settings, &pattern_options);
    const char *pattern = *given || !reader->entry.mosaic ? *given : reader->entry.mosaic(reader);
    if (pattern || reader->report.failed)
        return pattern;
    report_error(&reader->report, "needs -pattern=" MOSAIC_PATTERNS ", since the image names none");
    /* Only once the line has served for an image is the input to blame. */
    if (!output->written)
        exit_with(&reader->report, EXIT_USAGE);
    return NULL;
}

static bool convert(struct reader *reader, struct output *output)
{
    const char *pattern = pattern_for(reader, output);
    if (!pattern)
        return false;
    /* If rows must be held to turn them over, the mosaic's are the smaller. */
    struct raster *mosaic = raster_orient(reader_values(reader), ROWS_BOTTOM_UP);
    return pfm_write(output, raster_demosaic(mosaic, pattern));
}

static const struct tool tool = {
    .name = TOOL("pfmdemosaic"),
    .summary = "Make a colour PFM from a Bayer mosaic of any format.",
    .formats = ALL_FORMATS,
    .groups = {&pattern_options, &channel_options, &nodata_options},
    .reads_with_defaults = true,
    .convert = convert,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
