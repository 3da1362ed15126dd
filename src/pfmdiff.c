#include "cli/tool.h"
#include "formats/list.h"
#include "formats/pfm/pfm.h"
#include "inspect/compare.h"

#include <float.h>
#include <inttypes.h>
#include <stdio.h>

struct request {
    double tolerance;
    bool json, map;
};

static bool check_request(void *state, struct settings *settings)
{
    const struct request *request = state;
    return !(request->json && request->map) ||
           FAIL(&settings->report, "-json and -map exclude each other");
}

#define AT(member) .at = offsetof(struct request, member)
static const struct option rows[] = {
    {"tolerance", "T", "samples this close count as the same (0)", option_real, AT(tolerance),
     .most = DBL_MAX},
    {"json", NULL, "print a JSON object for each pair of images", option_flag, AT(json)},
    {"map", NULL, "write |A - B| as PFM instead", option_flag, AT(map)},
};
static const struct option_group diff_options = {OPTIONS(rows, struct request, 0),
                                                 .check = check_request};

static const struct tool tool = {
    .name = TOOL("pfmdiff"),
    .summary = "Compare images by value. Exit 0 if the same, 1 if different, 2 on trouble.",
    .operands = "A B",
    .formats = ALL_FORMATS,
    .groups = {&diff_options, &channel_options},
    .exits_like_cmp = true,
};

/* `mismatch` says why the samples could not be compared, or is NULL. */
static void print(struct reader *reader, const struct comparison *comparison, const char *mismatch,
                  struct output *output)
{
    const struct request *request = settings_of(output->settings, &diff_options);
    const uint32_t *image = settings_of(output->settings, &image_options);
    const bool map = request->map, json = request->json;
    struct sink *out = output->sink;
    if (map && mismatch)
        message(NULL, mismatch);
    if (map)
        return;
    struct fields fields = {.pool = &reader->image_pool};
    fields_add_count(&fields, "image", *image ? *image : output->written + 1);
    fields_add(&fields, FIELD_LITERAL, "same", mismatch || comparison->differ ? "false" : "true",
               "");
    if (mismatch)
        fields_add_string(&fields, "mismatch", mismatch);
    else
        comparison_describe(comparison, &fields);
    sink_text(out, json ? "{" : output->written ? "\n" : "");
    json ? fields_write_json(&fields, out) : fields_write_text(&fields, out, 0);
    sink_text(out, json ? "}\n" : "");
}

/* Whether their current images are the same. */
static bool compare(struct reader *a, struct reader *b, struct output *output)
{
    const struct request *request = settings_of(output->settings, &diff_options);
    struct comparison comparison = {.tolerance = request->tolerance};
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
    else if (request->map)
        pfm_write(output, raster_difference(first, second, ROWS_BOTTOM_UP, &comparison));
    else
        raster_drain(raster_difference(first, second, x->row_order, &comparison));
    if (reader_finish(a) && reader_finish(b))
        print(a, &comparison, *mismatch ? mismatch : NULL, output);
    return !*mismatch && !comparison.differ;
}

static bool compare_streams(struct reader *a, struct reader *b, struct output *output)
{
    for (bool same = true;; output->written++) {
        const bool more_a = reader_next(a), more_b = !a->report.failed && reader_next(b);
        if (a->report.failed || b->report.failed || output->sink->error || (!more_a && !more_b))
            return same;
        if (more_a != more_b) {
            struct reader *longer = more_a ? a : b;
            while (reader_next(longer))
                continue;
            if (!longer->report.failed)
                print(longer, NULL,
                      more_a ? "A has more images than B" : "B has more images than A", output);
            return false;
        }
        same &= compare(a, b, output);
    }
}

int main(int argc, char **argv)
{
    struct run run;
    tool_start(&run, &tool, argc, argv);
    char *const *files = run.operands;
    if (run.count != 2 || (!strcmp(files[0], "-") && !strcmp(files[1], "-")))
        usage_error("needs two files, of which one may be -; usage: %s [options] A B", tool.name);
    if (settings_given(&run.settings, "map"))
        tool_writes_binary(&run);
    struct reader a, b;
    const bool a_open = tool_open(&run, &a, files[0]), b_open = tool_open(&run, &b, files[1]);
    const bool same = a_open && b_open && compare_streams(&a, &b, &run.output);
    const bool a_sound = tool_close(&run, &a), b_sound = tool_close(&run, &b);
    const int status = tool_finish(&run, a_sound && b_sound);
    return status ? status : !same;
}
