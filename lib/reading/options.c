#include "reading/options.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

static bool take_images(const struct argument *argument)
{
    return (selection_parse(argument->target, argument->text, UINT32_MAX) &&
            selection_rises(argument->target)) ||
           option_refuse(argument, "a whole number from 1 to 4294967295, or up to 256 of them and "
                                   "ranges in rising order, as 2,5:7 or 1::2");
}

static const struct option image_rows[] = {
    {"image", "LIST", "take only these images, from 1: as 3, or 2,5:7, or 1::2",
     .take = take_images},
};
const struct option_group image_options = {image_rows, COUNT_OF(image_rows),
                                           .size = sizeof(struct selection)};

static bool take_channels(const struct argument *argument)
{
    return selection_parse(argument->target, argument->text, IMAGE_CHANNELS_MAX) ||
           option_refuse(argument, "a whole number from 1 to 65535, or up to 256 of them and "
                                   "ranges, as 5,3,1 or 2:4");
}

static const struct option channel_rows[] = {
    {"channel", "LIST", "take only these channels, from 1: as 2, or 5,3,1", .take = take_channels},
};
const struct option_group channel_options = {channel_rows, COUNT_OF(channel_rows),
                                             .size = sizeof(struct selection)};

const struct selection *settings_selection(const struct settings *settings,
                                           const struct option_group *group)
{
    return settings_offers(settings, group) ? settings_of(settings, group) : &selection_of_all;
}

static const struct option keep_rows[] = {
    {"keep", NULL, "write NRRD, which keeps type, channels, place and header", .take = option_flag},
};
const struct option_group keep_options = {OPTIONS(keep_rows, bool, false)};

/* NaN is invalid already, and so stands for none. */
static bool take_nodata(const struct argument *argument)
{
    const char *word = argument->text + (*argument->text == '-' || *argument->text == '+');
    if (strcasecmp(word, "inf") != 0 && strcasecmp(word, "nan") != 0)
        return option_real(argument);
    *(double *)argument->target = strtod(argument->text, NULL);
    return true;
}

static const struct option nodata_rows[] = {
    {"nodata", "V", "samples equal to V are invalid, like NaN", take_nodata, .least = -DBL_MAX,
     .most = DBL_MAX},
};
const struct option_group nodata_options = {OPTIONS(nodata_rows, double, NAN)};

const double *settings_nodata(const struct settings *settings)
{
    const double *nodata = settings_of(settings, &nodata_options);
    return isnan(*nodata) ? NULL : nodata;
}

bool option_row_order(const struct argument *argument)
{
    enum row_order *order = argument->target;
    const enum row_order given =
        !strcmp(argument->option->name, "topdown") ? ROWS_TOP_DOWN : ROWS_BOTTOM_UP;
    if (*order && *order != given)
        return FAIL(argument->report, "-topdown and -bottomup exclude each other");
    *order = given;
    return true;
}

static const struct option input_order_rows[] = {
    {"topdown", NULL, "the input has its top row first", .take = option_row_order},
    {"bottomup", NULL, "the input has its bottom row first", .take = option_row_order},
};
const struct option_group input_order_options = {
    OPTIONS(input_order_rows, enum row_order, ROWS_UNSET)};

static const struct option output_order_rows[] = {
    {"topdown", NULL, "write the top row first", .take = option_row_order},
    {"bottomup", NULL, "write the bottom row first", .take = option_row_order},
};
const struct option_group output_order_options = {
    OPTIONS(output_order_rows, enum row_order, ROWS_UNSET)};

bool option_byte_order(const struct argument *argument)
{
    size_t place;
    if (!option_word(argument, &place))
        return false;
    *(enum byte_order *)argument->target = place ? BYTES_LITTLE : BYTES_BIG;
    return true;
}

static const struct option output_endian_rows[] = {
    {"endian", "big|little", "the output's byte order (the host's)", option_byte_order,
     .netpbm = true},
};
const struct option_group output_endian_options = {
    OPTIONS(output_endian_rows, enum byte_order, BYTES_UNSET)};

bool format_has_option(const struct format *format, const char *name)
{
    for (size_t i = 0; i < FORMAT_GROUPS_MAX && format->options[i]; i++)
        if (option_find(format->options[i], name))
            return true;
    return false;
}

bool settings_offer_formats(struct settings *settings, const struct format *const *formats)
{
    for (; *formats; formats++)
        for (size_t i = 0; i < FORMAT_GROUPS_MAX && (*formats)->options[i]; i++)
            if (!settings_offer(settings, (*formats)->options[i], true))
                return false;
    return true;
}
