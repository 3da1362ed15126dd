#include "formats/pfm.h"

#include "formats/header.h"
#include "raster/channels.h"
#include "raster/convert.h"
#include "text/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

const struct formats pfm_only = {"a PFM file", {[FORMAT_PFM] = pfm_read}};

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

bool pfm_read(struct reader *reader)
{
    const struct read_options *options = reader->options;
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
    image->row_order = options->row_order ? options->row_order : ROWS_BOTTOM_UP;
    const unsigned channels = image->alpha ? 4 : magic[1] == 'F' || magic[1] == 'H' ? 3 : 1;
    if (!image_set_size(image, width, height, channels, &reader->report) ||
        !read_scale(&header, image) || !header_end(&header) ||
        !reader_claim(reader, image_size(image)))
        return false;
    if (like_photoshop && !options->row_order && options->flip_advice)
        report_note(&reader->report,
                    "this header looks like Photoshop's, which stores the top row first; if the "
                    "picture is upside down, %s",
                    options->flip_advice);
    return true;
}

/* Netpbm's %f, unless that would change the value. */
static void format_scale(char *to, size_t size, float scale)
{
    if (scale == 1) {
        stpcpy(to, "1.000000");
        return;
    }
    for (int places = 6; snprintf(to, size, "%.*f", places, scale), strtof(to, NULL) != scale;)
        places++;
}

bool pfm_write_verbatim(struct sink *sink, struct raster *raster)
{
    if (!raster)
        return false;
    const struct image *image = &raster->image;
    const bool grey = image->channels == 1;
    char scale[64], *to = sink_room(sink, 128);
    format_scale(scale, sizeof scale, image->scale > 0 ? image->scale : 1);
    to = stpcpy(to, image->alpha         ? "PF4\n"
                    : image->type == F16 ? (grey ? "Ph\n" : "PH\n")
                                         : (grey ? "Pf\n" : "PF\n"));
    to = stpcpy(format_uint(to, image->width), " ");
    to = stpcpy(format_uint(to, image->height), image->byte_order == BYTES_LITTLE ? "\n-" : "\n");
    sink_commit(sink, stpcpy(stpcpy(to, scale), "\n"));
    return raster_write(raster, sink);
}

bool pfm_write(struct sink *sink, struct raster *raster, const struct write_options *options)
{
    return pfm_write_verbatim(sink,
                              raster_as(raster_opaque_picture(raster, "PFM"), F32,
                                        options->byte_order ? options->byte_order : host_order(),
                                        options->row_order ? options->row_order : ROWS_BOTTOM_UP));
}
