/* Puts pfminfo's question to the images of its inputs, and prints the answers. */
#ifndef INSPECT_INQUIRY_H
#define INSPECT_INQUIRY_H

#include "compute/cut.h"
#include "inspect/total.h"
#include "reading/reader.h"

struct question {
    bool stats, histogram, json, total;
    const char *keys; /* with commas between them; may be NULL */
    bool has_pixel, has_region;
    uint64_t pixel[2]; /* x and y */
    bool has_point;    /* the pixel is given by its coordinates instead */
    struct point point;
    struct box region;
};

struct inquiry {
    const struct question *question;
    struct sink *sink;
    struct total total; /* the caller gives it a pool */
    bool printed;
};

/* Goes through an open reader, whose report tells of any failure. */
void inquire(struct inquiry *inquiry, struct reader *reader, const char *file);

/* After the last input, if a total was asked for. A failure goes to the report of its pool. */
bool inquire_total(struct inquiry *inquiry);

#endif
