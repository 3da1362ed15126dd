#include "cli/tool.h"
#include "formats/pfm.h"
#include "inspect/compare.h"

#include <float.h>
#include <inttypes.h>
#include <stdio.h>

static struct comparison comparison;
static bool json, map;

static void take_tolerance(const struct option *option, const char *text)
{
    comparison.tolerance = option_real(option, text, 0, DBL_MAX);
}

static const struct option own_rows[] = {
    {"tolerance", "T", "samples this close count as the same (0)", .take = take_tolerance},
    {"json", NULL, "print a JSON object for each pair of images", option_flag, .target = &json},
    {"map", NULL, "write |A - B| as PFM instead", option_flag, .target = &map},
};
static const struct option_group own_options = OPTION_GROUP(own_rows, NULL);

static const struct tool tool = {
    .name = TOOL("pfmdiff"),
    .summary = "Compare images by value. Exit 0 if the same, 1 if different, 2 on trouble.",
    .operands = "A B",
    .formats = &all_formats,
    .groups = {&own_options, &channel_options, &hdu_options, &plane_options, &input_order_options},
    .exits_like_cmp = true,
};

/* `mismatch` says why the samples could not be compared, or is NULL. */
static void print(struct reader *reader, const char *mismatch, struct sink *out)
{
    if (map && mismatch)
        message(NULL, mismatch);
    if (map)
        return;
    struct fields fields = {.pool = &reader->image_pool};
    fields_add_count(&fields, "image",
                     settings.read.image ? settings.read.image : settings.write.written + 1);
    fields_add(&fields, FIELD_LITERAL, "same", mismatch || comparison.differ ? "false" : "true",
               "");
    if (mismatch)
        fields_add_string(&fields, "mismatch", mismatch);
    else
        comparison_describe(&comparison, &fields);
    sink_text(out, json ? "{" : settings.write.written ? "\n" : "");
    json ? fields_write_json(&fields, out) : fields_write_text(&fields, out, 0);
    sink_text(out, json ? "}\n" : "");
}

/* Whether their current images are the same. */
static bool compare(struct reader *a, struct reader *b, struct sink *out)
{
    struct raster *first = reader_raster(a), *second = reader_raster(b);
    if (!first || !second)
        return false;
    const struct image *x = &first->image, *y = &second->image;
    char mismatch[160] = "";
    if (!images_match_in_size(x, y))
        snprintf(mismatch, sizeof mismatch,
                 "the sizes differ: %" PRIu32 "x%" PRIu64 "x%" PRIu32 " and %" PRIu32 "x%" PRIu64
                 "x%" PRIu32,
                 x->width, x->height, x->channels, y->width, y->height, y->channels);
    else if (map)
        pfm_write(out, raster_difference(first, second, ROWS_BOTTOM_UP, &comparison),
                  &settings.write);
    else
        raster_drain(raster_difference(first, second, x->row_order, &comparison));
    if (reader_finish(a) && reader_finish(b))
        print(a, *mismatch ? mismatch : NULL, out);
    return !*mismatch && !comparison.differ;
}

static bool compare_streams(struct reader *a, struct reader *b, struct sink *out)
{
    for (bool same = true;; settings.write.written++) {
        const bool more_a = reader_next(a), more_b = !a->report.failed && reader_next(b);
        if (a->report.failed || b->report.failed || out->error || (!more_a && !more_b))
            return same;
        if (more_a != more_b) {
            struct reader *longer = more_a ? a : b;
            while (reader_next(longer))
                continue;
            if (!longer->report.failed)
                print(longer, more_a ? "A has more images than B" : "B has more images than A",
                      out);
            return false;
        }
        same &= compare(a, b, out);
    }
}

int main(int argc, char **argv)
{
    if (tool_start(&tool, argc, argv) != 2 || (!strcmp(argv[0], "-") && !strcmp(argv[1], "-")))
        usage_error("needs two files, of which one may be -; usage: %s [options] A B", tool.name);
    if (json && map)
        usage_error("-json and -map exclude each other");
    if (map)
        tool_writes_binary();
    struct reader a, b;
    const bool a_open = tool_open(&a, argv[0]), b_open = tool_open(&b, argv[1]);
    const bool same = a_open && b_open && compare_streams(&a, &b, tool_output());
    const bool a_sound = tool_close(&a), b_sound = tool_close(&b);
    const int status = tool_finish(a_sound && b_sound);
    return status ? status : !same;
}
