/* Tells the user what a file holds, and why some of it cannot be had. */
#ifndef FORMATS_EXR_DESCRIBE_H
#define FORMATS_EXR_DESCRIBE_H

#include "formats/exr/choice.h"
#include "text/fields.h"

/* The keys that pfminfo shows. */
void exr_describe(const struct exr_part *part, const struct exr_choice *choice,
                  struct fields *meta);

/* `option` is how the user would spell -layer. */
void exr_note_left_out(const struct exr_part *part, const struct exr_choice *choice,
                       const char *option, bool offers_keep, struct pool *pool);

/* Fails, since none of these parts has what -layer names. */
bool exr_refuse_layer(const struct exr_part *parts, size_t count, const char *layer,
                      struct pool *pool);

/* Fails, with the cause and a remedy, for a part that is not readable. */
bool exr_refuse_part(const struct exr_part *part, struct report *report);

#endif
