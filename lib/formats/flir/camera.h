/* A frame's camera record. */
#ifndef FORMATS_FLIR_CAMERA_H
#define FORMATS_FLIR_CAMERA_H

#include "formats/flir/radiometry.h"
#include "text/fields.h"

enum { CAMERA_SIZE = 0x390 }; /* as far as we know its fields */

struct camera {
    bool found, big_endian;
    double constants[CONSTANTS];
    uint8_t record[CAMERA_SIZE];
};

/* Every record has its own byte order, in which its first two bytes are the number 2. */
static inline bool record_order(const uint8_t *record, bool *big_endian)
{
    *big_endian = record[0] == 0;
    return load_uint(record, 2, *big_endian) == 2;
}

/* From the `size` bytes that have been put in its record. One that is unfit is not `found`. */
void camera_parse(struct camera *camera, size_t size);

/* Whether it is a model that stores constants though it was never calibrated. */
bool camera_is_uncalibrated(const struct camera *camera);

void camera_describe(const struct camera *camera, struct fields *meta);

#endif
