#include "formats/fits/options.h"

#include "text/number.h"
#include "text/settings.h"

#include <stdio.h>

static bool take_hdu(const struct argument *argument)
{
    struct hdu_choice *fits = argument->target;
    const char *text = argument->text;
    if (!strcmp(text, "all")) {
        fits->rule = HDU_ALL;
    } else if (parse_uint(text, &fits->number)) {
        fits->rule = HDU_BY_NUMBER;
    } else {
        const char *comma = strrchr(text, ',');
        const size_t length = comma ? (size_t)(comma - text) : strlen(text);
        fits->rule = HDU_BY_NAME;
        fits->number = ANY_VERSION;
        if (!length || length >= sizeof fits->name || *text == '-' ||
            (comma && !parse_uint(comma + 1, &fits->number)))
            return option_refuse(argument, "a number from 0, NAME, NAME,VERSION or all");
        snprintf(fits->name, sizeof fits->name, "%.*s", (int)length, text);
    }
    return true;
}

static const struct option hdu_rows[] = {
    {"hdu", "N|NAME|NAME,VER|all", "which HDU to take; they count from 0", .take = take_hdu},
};
const struct option_group fits_hdu_options = {OPTIONS(hdu_rows, struct hdu_choice, 0)};

static bool check_planes(void *state, struct settings *settings)
{
    const struct plane_choice *fits = state;
    return !fits->rgb || !(fits->gray || fits->plane) ||
           FAIL(&settings->report, "-rgb and -%s exclude each other",
                fits->gray ? "gray" : "plane");
}

#define AT(member) .at = offsetof(struct plane_choice, member)
static const struct option plane_rows[] = {
    {"plane", "N", "take only the Nth plane, from 1", option_count, AT(plane), .least = 1,
     .most = UINT32_MAX},
    {"gray", NULL, "make a grey image of each plane, even of three", option_flag, AT(gray)},
    {"rgb", NULL, "make a colour image of the first three planes", option_flag, AT(rgb)},
};
const struct option_group fits_plane_options = {OPTIONS(plane_rows, struct plane_choice, 0),
                                                .check = check_planes};
