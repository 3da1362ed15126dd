#include "cli/pipe.h"
#include "formats/fits/fits.h"
#include "formats/gzip/gzip.h"

static const struct tool tool = {
    .name = TOOL("pfmtofits"),
    .summary = "Convert PFM to FITS.",
    .formats = PIPE_FORMATS,
    .groups = {&channel_options},
    .reads_with_defaults = true,
    .writer = &fits_writer,
};

static bool take_header(struct run *run, const char *path)
{
    if (!strcmp(path, "-") && !strcmp(run->operands[0], "-"))
        usage_error("-like and the image cannot both be standard input");
    struct reader reader;
    const struct format *const *formats = FORMATS(&fits_format, &gzip_format);
    if (tool_open_aside(run, &reader, path, formats))
        fits_like_read(&run->output, &reader);
    return tool_close(run, &reader);
}

int main(int argc, char **argv)
{
    struct run run;
    tool_start(&run, &tool, argc, argv);
    tool_writes_binary(&run);
    const char *like = fits_like_path(&run.settings);
    if (like && !take_header(&run, like))
        return tool_finish(&run, false);
    return tool_finish(&run, tool_each_image(&run, run.operands[0]));
}
