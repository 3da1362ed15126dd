#include "cli/tool.h"
#include "formats/list.h"
#include "formats/pfm/pfm.h"

struct orders {
    enum byte_order bytes;
    enum row_order rows;
};

#define AT(member) .at = offsetof(struct orders, member)
static const struct option order_rows[] = {
    {"endian", "big|little", "the byte order of RAW input; else of the output", option_byte_order,
     AT(bytes)},
    {"topdown", NULL, "PFM, RAW or FITS input has its top row first; else the output",
     option_row_order, AT(rows)},
    {"bottomup", NULL, "likewise, the bottom row", option_row_order, AT(rows)},
};
static const struct option_group order_options = {
    OPTIONS(order_rows, struct orders, .bytes = BYTES_UNSET)};

/* As in a format's own converter, an order describes the input where its format has that option. */
static bool convert(struct reader *reader, struct output *output)
{
    struct orders orders = *(const struct orders *)settings_of(output->settings, &order_options);
    if (!orders.bytes || format_has_option(reader->format, "endian"))
        orders.bytes = host_order();
    if (!orders.rows || format_has_option(reader->format, "topdown"))
        orders.rows = ROWS_BOTTOM_UP;
    struct raster *values =
        settings_nodata(output->settings) ? reader_values(reader) : reader_raster(reader);
    return pfm_write_ordered(output, values, orders.bytes, orders.rows);
}

static const struct tool tool = {
    .name = TOOL("anytopfm"),
    .summary = "Convert an image of any format to PFM, with its stored values.",
    .formats = ALL_FORMATS,
    .groups = {&channel_options, &nodata_options, &order_options},
    .convert = convert,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
