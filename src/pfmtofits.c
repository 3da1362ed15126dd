#include "cli/tool.h"
#include "formats/fits/write.h"
#include "formats/pfm.h"

static struct fits_keys keys;

static void take_key(const struct option *option, const char *text)
{
    struct report report = {0};
    if (!fits_keys_add(&keys, text, &report))
        option_refuse(option, text, report.error);
}

static void check_keys(void)
{
    struct report report = {0};
    if (!fits_keys_check(&keys, &report))
        usage_error("%s", report.error);
}

static const struct option own_rows[] = {
    {"key", "NAME=VALUE", "add a header card; may be repeated", .take = take_key},
};
static const struct option_group own_options = OPTION_GROUP(own_rows, check_keys);

static const struct tool tool = {
    .name = TOOL("pfmtofits"),
    .summary = "Convert PFM to FITS.",
    .formats = &pfm_only,
    .groups = {&own_options, &channel_options, &output_order_options},
};

static bool convert(struct reader *reader, struct sink *out)
{
    return fits_write(out, reader_raster(reader), &keys, &settings.write);
}

int main(int argc, char **argv)
{
    return tool_filter(&tool, convert, argc, argv);
}
