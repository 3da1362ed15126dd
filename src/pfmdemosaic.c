#include "cli/pipe.h"
#include "compute/demosaic.h"
#include "formats/list.h"
#include "raster/order.h"
#include "text/text.h"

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
    const struct bayer *bayer = &description_of(&reader->entry.image)->bayer;
    if (*given && *bayer->cell && !starts_with(*given, bayer->cell))
        report_note(&reader->report,
                    "took -pattern=%.4s, but the top left cell is %s by %s; leave -pattern out to "
                    "take that",
                    *given, bayer->cell, bayer->remark);
    if (*given)
        return *given;
    if (*bayer->cell) {
        report_note(&reader->report,
                    "took the pattern %s at the top left, from %s; -pattern sets another",
                    bayer->cell, bayer->remark);
        return bayer->cell;
    }
    if (bayer->remark) {
        report_error(&reader->report, "%s", bayer->remark);
        return NULL;
    }
    report_error(&reader->report, "needs -pattern=" MOSAIC_PATTERNS ", since the image names none");
    /* Only once the line has served for an image is the input to blame. */
    if (!output->written)
        exit_with(&reader->report, EXIT_USAGE);
    return NULL;
}

static struct raster *convert(struct reader *reader, struct output *output)
{
    const char *pattern = pattern_for(reader, output);
    if (!pattern)
        return NULL;
    /* If rows must be held to turn them over, the mosaic's are the smaller. */
    struct raster *mosaic = raster_orient(reader_values(reader), pipe_row_order(output));
    return raster_demosaic(mosaic, pattern);
}

static const struct tool tool = {
    .name = TOOL("pfmdemosaic"),
    .summary = "Make a colour PFM from a Bayer mosaic of any format.",
    .formats = ALL_FORMATS,
    .groups = {&pattern_options, &channel_options, &nodata_options},
    .reads_with_defaults = true,
    .writer = &pipe_writer,
    .convert = convert,
    .computes = true,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
