/* The attributes that say where pixels lie in the frame, as they are after a cut, scale or turn. */
#ifndef FORMATS_EXR_FRAME_H
#define FORMATS_EXR_FRAME_H

#include "image/description.h"

/* Such an attribute holds only by way of an image's place, and never from its header. */
bool exr_is_of_frame(const char *name);

/* Appends the image's to a header, the required ones included. Returns its top row's number. */
int32_t exr_put_frame(struct buffer *header, const struct image *image, struct pool *pool);

#endif
