#include "cli/new_file.h"
#include "cli/pipe.h"
#include "cli/process.h"
#include "formats/list.h"
#include "text/pattern.h"

struct request {
    const char *command;
    bool force;
};

#define AT(member) .at = offsetof(struct request, member)
static const struct option rows[] = {
    {"through", "COMMAND", "pipe each image to this command, whose output is the file", option_text,
     AT(command)},
    {"force", NULL, "replace files that exist", option_flag, AT(force)},
};
static const struct option_group split_options = {OPTIONS(rows, struct request, .force = false)};

static const char *input_of(const struct run *run)
{
    return run->count > 1 ? run->operands[1] : "-";
}

/* A plane of a cube becomes an image by itself. */
static struct raster *image_alone(struct reader *reader)
{
    struct raster *raster = reader_samples(reader);
    struct description *description =
        raster ? description_edit(&raster->image, raster->pool) : NULL;
    if (description)
        description->cube = cube_pick(&description->cube);
    return description ? raster : NULL;
}

static bool write_file(struct run *run, struct reader *reader)
{
    const struct request *request = settings_of(&run->settings, &split_options);
    struct pool *pool = &reader->image_pool;
    struct new_file file = {.path = pattern_fill(run->operands[0], reader->number, pool),
                            .command = request->command,
                            .replaces = request->force};
    if (!file.path)
        return false;
    if (process_is_file(input_of(run), file.path))
        return FAIL(&reader->report, "this input is also the output %.800s", file.path);
    if (!new_file_open(&file, pool))
        return false;
    struct output output = run->output;
    output.sink = &file.sink;
    output_write(&output, image_alone(reader));
    return new_file_close(&file, reader_finish(reader));
}

static const struct tool tool = {
    .name = TOOL("pfmsplit"),
    .summary =
        "Write each image to a file, as PFM or through a command. PATTERN is like a%03d.pfm.",
    .operands = "PATTERN [file]",
    .formats = ALL_FORMATS,
    .writer = &pipe_writer,
    .handle = write_file,
    .groups = {&split_options, &channel_options, &nodata_options},
    .reads_with_defaults = true,
    .computes = true,
};

int main(int argc, char **argv)
{
    struct run run;
    tool_start(&run, &tool, argc, argv);
    if (run.count > 2 || !strcmp(run.operands[0], "-"))
        usage_error("needs a pattern and at most one file; usage: %s [options] %s", tool.name,
                    tool.operands);
    if (!pattern_is_sound(run.operands[0]))
        usage_error("bad pattern \"%.200s\": it must have one %%d, or %%03d for three digits, and "
                    "%%%% for any other %%",
                    run.operands[0]);
    return tool_finish(&run, tool_each_image(&run, input_of(&run)));
}
