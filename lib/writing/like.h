/*
 * -like, -origin and -plane: they fill in the description of the images that are written from
 * another file, for pixels that have lost their own on the way.
 */
#ifndef WRITING_LIKE_H
#define WRITING_LIKE_H

#include "reading/reader.h"
#include "writing/output.h"

/* What -like means to a writer. */
struct like_rules {
    const struct format *const *formats; /* that the file may be in */
    bool takes_header;                   /* the header, unit and cube's axes, beside the place */
    /* The writer's option that picks one of the file's images, as in "-hdu=N"; may be NULL. */
    const char *picker;
};

/* -like; and -origin and -plane, which a writer may offer with it. */
extern const struct option_group like_options, like_part_options;

/* The file that -like names, or NULL. */
const char *like_path(const struct settings *settings);

/* Sets the output's `like`, from a reader that is open on that file. */
bool like_read(struct output *output, struct reader *reader);

/*
 * Gives the raster the place of the output's `like`, if it has one, instead of its own. Fails if
 * the image does not fit there. The type, channels and holes stay as they are.
 */
struct raster *like_apply(const struct output *output, struct raster *raster);

#endif
