#include "cli/tool.h"
#include "formats/pfm.h"
#include "formats/pnm.h"
#include "raster/order.h"

static const struct formats formats = {
    "a PBM, PGM, PPM, PAM or PFM file",
    {[FORMAT_PFM] = pfm_read, [FORMAT_PNM] = pnm_read, [FORMAT_PAM] = pam_read}};

static const struct option own_rows[] = {
    {"plain", NULL, "write PBM, PGM and PPM as decimal text", option_flag,
     .target = &settings.write.plain},
};
static const struct option_group own_options = OPTION_GROUP(own_rows, NULL);

static const struct tool tool = {
    .name = TOOL("pnmflip-tb"),
    .summary = "Turn PBM, PGM, PPM, PAM or PFM images upside down.",
    .formats = &formats,
    .groups = {&own_options},
};

static bool convert(struct reader *reader, struct sink *out)
{
    struct image *image = &reader->entry.image;
    if (!strcmp(image->format, "pfm"))
        return pfm_write_verbatim(out, raster_orient(reader_raster(reader), ROWS_TOP_DOWN));
    /* The writer puts the top row first, so it is enough to call the first row the bottom one. */
    image->row_order = ROWS_BOTTOM_UP;
    settings.write.pnm = strcmp(image->format, "pam") != 0;
    return pnm_write(out, reader_raster(reader), &settings.write);
}

int main(int argc, char **argv)
{
    return tool_filter(&tool, convert, argc, argv);
}
