/*
 * The text of a Radiance header. As it is stored for -keep, it is the lines after the signature, an
 * empty one, and the line that gives the size without its LF.
 */
#ifndef FORMATS_HDR_HEADER_H
#define FORMATS_HDR_HEADER_H

#include "image/description.h"
#include "text/text.h"

#define HDR_RGBE "32-bit_rle_rgbe"
#define HDR_XYZE "32-bit_rle_xyze"

/* The two halves of a line such as "-Y 480 +X 640". Y points up. */
struct hdr_extent {
    char sign, axis;
    uint64_t length;
};

struct hdr_header {
    const char *lines; /* each ends in a NUL, and an empty one is the last */
    const char *size_line, *format;
    double exposure;   /* the product of all that are given */
    bool is_corrected; /* by COLORCORR */
    bool has_size;
    struct hdr_extent outer, inner; /* from scanline to scanline, and along one */
};

/* It takes any bytes, and fails only for want of memory. */
bool hdr_header_parse(struct hdr_header *header, const struct stored_header *stored,
                      struct pool *pool);

static inline bool hdr_is_format(const struct hdr_header *header, const char *format)
{
    return starts_with(header->format, format);
}

static inline const char *hdr_next_line(const char *line)
{
    return line + strlen(line) + 1;
}

/* What follows "KEY=" and any blanks, or NULL if the line has another key. */
const char *hdr_value(const char *line, const char *key);

#endif
