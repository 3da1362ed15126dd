#include "cli/pipe.h"
#include "formats/gzip/gzip.h"
#include "formats/tiff/tiff.h"
#include "reading/reader.h"

struct own {
    const char *like;
    bool big;
};

static const struct option rows[] = {
    {"like", "FILE", "copy the georeferencing of this TIFF file", option_text,
     .at = offsetof(struct own, like)},
    {"bigtiff", NULL, "write BigTIFF, as a piped stream of over 4 GiB needs", option_flag,
     .at = offsetof(struct own, big)},
};
static const struct option_group own_options = {OPTIONS(rows, struct own, 0)};

static const struct tool tool = {
    .name = TOOL("pfmtotiff"),
    .summary = "Convert PFM to floating-point TIFF or GeoTIFF.",
    .formats = PIPE_FORMATS,
    .groups = {&own_options, &channel_options},
    .writer = &tiff_writer,
};

int main(int argc, char **argv)
{
    struct run run;
    tool_start(&run, &tool, argc, argv);
    tool_writes_binary(&run);
    const struct own *own = settings_of(&run.settings, &own_options);
    struct tiff_writer writer = {.big = own->big};
    run.output.state = &writer;
    if (!own->like)
        return tool_finish(&run, tool_each_image(&run, run.operands[0]));

    if (!strcmp(own->like, "-") && !strcmp(run.operands[0], "-"))
        usage_error("-like and the image cannot both be standard input");
    struct reader like;
    const struct format *const *formats = FORMATS(&tiff_like_format, &gzip_format);
    if (tool_open_aside(&run, &like, own->like, formats) && reader_next(&like))
        writer.like = like.entry.state;
    const bool written = writer.like && tool_each_image(&run, run.operands[0]);
    const bool read = tool_close(&run, &like);
    return tool_finish(&run, read && written);
}
