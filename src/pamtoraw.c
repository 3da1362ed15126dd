#include "cli/tool.h"
#include "formats/pnm/pnm.h"
#include "formats/raw/raw.h"

static const struct tool tool = {
    .name = TOOL("pamtoraw"),
    .summary = "Convert PBM, PGM, PPM or PAM to RAW.",
    .formats = FORMATS(&pnm_format),
    .groups = {&channel_options},
    .writer = &raw_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
