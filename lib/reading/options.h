/* The options that formats and tools share, with the type of each group's state. */
#ifndef READING_OPTIONS_H
#define READING_OPTIONS_H

#include "image/image.h"
#include "reading/format.h"
#include "reading/selection.h"
#include "text/settings.h"

/* -image and -channel. */
extern const struct option_group image_options, channel_options;

/* What one of those two picks. If the tool does not offer it, that is everything. */
const struct selection *settings_selection(const struct settings *settings,
                                           const struct option_group *group);

/* bool. Ask reader_keeps or output_keeps instead, since NRRD input can turn keeping on too. */
extern const struct option_group keep_options;

/* Whether a tool keeps all that is known of its images. Its readers and its output share this. */
struct keeping {
    bool on;
    bool follows_input; /* an input that is a kept stream turns it on */
};

extern const struct option_group nodata_options;

/* NULL if it was not given. */
const double *settings_nodata(const struct settings *settings);

/* enum row_order. */
extern const struct option_group input_order_options, output_order_options;

/* enum byte_order. */
extern const struct option_group output_endian_options;

/* For -topdown and -bottomup, and for -endian, with targets of those two types. */
option_take_fn option_row_order, option_byte_order;

bool format_has_option(const struct format *format, const char *name);

/* Offers the options of each of these formats. */
bool settings_offer_formats(struct settings *settings, const struct format *const *formats);

#endif
