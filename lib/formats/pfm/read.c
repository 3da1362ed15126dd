#include "formats/pfm/pfm.h"

#include "reading/header.h"
#include "text/number.h"

#include <math.h>
#include <stdlib.h>

static bool read_scale(struct header *header, struct image *image)
{
    char token[TOKEN_MAX];
    if (!header_token(header, "scale", token))
        return false;
    /* Programs that print it in their user's locale write a decimal comma. */
    char *comma = strchr(token, ',');
    if (comma)
        *comma = '.';
    double checked;
    const float scale = parse_double(token, &checked) ? strtof(token, NULL) : 0;
    if (scale == 0 || !isfinite(scale))
        return FAIL(&header->reader->report,
                    "bad scale \"%.40s\": it must be a finite number other than 0", token);
    image->scale = fabsf(scale);
    image->byte_order = scale < 0 ? BYTES_LITTLE : BYTES_BIG;
    return true;
}

/* What to do about it depends on which options the tool has. */
static void note_photoshop(struct reader *reader)
{
    const char *advice =
        settings_offers(reader->settings, &input_order_options) ? "give -topdown"
        : settings_offers(reader->settings, &output_order_options)
            ? "pass it through " TOOL("pnmflip-tb") " first (here, -topdown describes the output)"
        : formats_are_all(reader->formats, reader->labels)
            ? "pass it through " TOOL("pnmflip-tb") " first"
            : NULL;
    if (advice && !reader_row_order(reader, ROWS_UNSET))
        report_note(&reader->report,
                    "this header looks like Photoshop's, which stores the top row first; if the "
                    "picture is upside down, %s",
                    advice);
}

static bool read_pfm(struct reader *reader)
{
    struct image *image = &reader->entry.image;
    struct header header = header_start(reader);
    char magic[TOKEN_MAX];
    uint64_t width, height;
    if (!header_token(&header, "magic number", magic) || !header_count(&header, "width", &width))
        return false;
    const uint64_t width_line = header.line_feeds;
    if (!header_count(&header, "height", &height))
        return false;
    const bool like_photoshop = header.line_feeds != width_line;

    image->format = "pfm";
    image->type = magic[1] == 'H' || magic[1] == 'h' ? F16 : F32;
    image->alpha = magic[2] == '4';
    image->row_order = reader_row_order(reader, ROWS_BOTTOM_UP);
    const unsigned channels = image->alpha ? 4 : magic[1] == 'F' || magic[1] == 'H' ? 3 : 1;
    if (!image_set_size(image, width, height, channels, &reader->report) ||
        !read_scale(&header, image) || !header_end(&header) ||
        !header_claim(&header, image_size(image)))
        return false;
    if (like_photoshop)
        note_photoshop(reader);
    return true;
}

const struct format pfm_format = {
    .label = &pfm_label, .read = read_pfm, .options = {&input_order_options}};
