#include "cli/pipe.h"
#include "compute/cut.h"
#include "formats/list.h"
#include "text/number.h"

struct request {
    struct box box;
    bool has_bounds;
    struct bounds bounds;
};

static bool take_bounds(const struct argument *argument)
{
    struct request *request = argument->target;
    double n[4];
    if (!parse_doubles(argument->text, n, COUNT_OF(n)) || n[0] >= n[2] || n[1] >= n[3])
        return option_refuse(argument, "four numbers, as W,S,E,N, with W below E and S below N");
    request->has_bounds = true;
    request->bounds = (struct bounds){n[0], n[1], n[2], n[3]};
    return true;
}

static bool take_edge(const struct argument *argument)
{
    const char *text = argument->text;
    const bool negative = text[0] == '-' && is_digit(text[1]);
    uint64_t distance;
    if (!parse_uint(text + negative, &distance) || distance > INT32_MAX)
        return option_refuse(argument, "a whole number, negative to count from the far side");
    *(struct edge *)argument->target =
        (struct edge){.given = true, .at = negative ? -(int64_t)distance : (int64_t)distance};
    return true;
}

static bool check_extent(const struct extent *extent, const char *first, const char *last,
                         const char *size, struct report *report)
{
    if (!extent->first.given || !extent->last.given)
        return true;
    if (extent->size)
        return FAIL(report, "give at most two of -%s, -%s and -%s", first, last, size);
    const bool from_one_side = (extent->first.at < 0) == (extent->last.at < 0);
    return !from_one_side || extent->first.at <= extent->last.at ||
           FAIL(report, "-%s lies beyond -%s, so the box is empty", first, last);
}

static bool check_box(void *state, struct settings *settings)
{
    static const char *const of_pixels[] = {"left", "right", "top", "bottom", "width", "height"};
    const struct request *request = state;
    const struct box *box = &request->box;
    for (size_t i = 0; request->has_bounds && i < COUNT_OF(of_pixels); i++)
        if (settings_given(settings, of_pixels[i]))
            return FAIL(&settings->report, "-bounds and -%s exclude each other", of_pixels[i]);
    return check_extent(&box->across, "left", "right", "width", &settings->report) &&
           check_extent(&box->down, "top", "bottom", "height", &settings->report);
}

#define AT(member) .at = offsetof(struct request, box.member)
static const struct option rows[] = {
    {"left", "X", "the first column, from 0; -1 is the image's last", take_edge, AT(across.first)},
    {"right", "X", "the last column", take_edge, AT(across.last)},
    {"top", "Y", "the first row, from 0 at the top; -1 is the image's last", take_edge,
     AT(down.first)},
    {"bottom", "Y", "the last row", take_edge, AT(down.last), .netpbm = true},
    {"width", "N", "how many columns", option_count, AT(across.size), .least = 1,
     .most = IMAGE_SIDE_MAX},
    {"height", "N", "how many rows", option_count, AT(down.size), .least = 1,
     .most = IMAGE_SIDE_MAX, .netpbm = true},
    {"bounds", "W,S,E,N", "the box in map coordinates, in the file's own system",
     .take = take_bounds},
    {"pad", NULL, "let the box leave the image; the outside is holes", option_flag, AT(pad)},
};
static const struct option_group box_options = {OPTIONS(rows, struct request, .has_bounds = false),
                                                .check = check_box};

static struct raster *convert(struct reader *reader, struct output *output)
{
    const struct request *request = settings_of(output->settings, &box_options);
    struct box box = request->box;
    if (request->has_bounds &&
        !box_from_bounds(&box, &request->bounds, &reader->entry.image, &reader->report))
        return NULL;
    return raster_cut(reader_samples(reader), &box, 1);
}

static const struct tool tool = {
    .name = TOOL("pfmcut"),
    .summary = "Cut a box out of an image of any format, and write it as PFM.",
    .formats = ALL_FORMATS,
    .groups = {&box_options, &channel_options, &nodata_options},
    .reads_with_defaults = true,
    .writer = &pipe_writer,
    .convert = convert,
    .computes = true,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
