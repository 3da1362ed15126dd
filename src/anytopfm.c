#include "cli/pipe.h"
#include "formats/list.h"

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
static bool convert(struct run *run, struct reader *reader)
{
    struct output *output = &run->output;
    struct orders orders = *(const struct orders *)settings_of(&run->settings, &order_options);
    if (format_has_option(reader->format, "endian"))
        orders.bytes = BYTES_UNSET;
    if (format_has_option(reader->format, "topdown"))
        orders.rows = ROWS_UNSET;
    output->byte_order = orders.bytes;
    output->row_order = orders.rows;
    const bool has_nodata = settings_nodata(&run->settings) != NULL;
    return output_write(output, has_nodata ? reader_samples(reader) : reader_raster(reader));
}

static const struct tool tool = {
    .name = TOOL("anytopfm"),
    .summary = "Convert an image of any format to PFM, with its stored values.",
    .formats = ALL_FORMATS,
    .groups = {&channel_options, &nodata_options, &order_options},
    .writer = &pipe_writer,
    .handle = convert,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
