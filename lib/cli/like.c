#include "cli/like.h"

#include "writing/like.h"

static bool read_like(struct run *run, const char *path)
{
    if (!strcmp(path, "-") && !strcmp(run->operands[0], "-"))
        usage_error("-like and the image cannot both be standard input");
    struct reader reader;
    if (tool_open_for_option(run, &reader, path, run->tool->writer->like->formats))
        like_read(&run->output, &reader);
    return tool_close(run, &reader);
}

static struct raster *convert(struct reader *reader, struct output *output)
{
    return like_apply(output, reader_raster(reader));
}

int tool_filter_like(const struct tool *tool, int argc, char **argv)
{
    struct tool with_like = *tool;
    with_like.convert = convert;
    struct run run;
    tool_start(&run, &with_like, argc, argv);
    tool_writes_binary(&run);
    const char *path = like_path(&run.settings);
    if (path && !read_like(&run, path))
        return tool_finish(&run, false);
    return tool_finish(&run, tool_each_image(&run, run.operands[0]));
}
