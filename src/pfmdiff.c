#include "cli/pipe.h"
#include "formats/list.h"
#include "inspect/score.h"

#include <float.h>

struct request {
    struct criteria criteria;
    const char *mask;
    bool json, map;
};

static bool check_request(void *state, struct settings *settings)
{
    struct request *request = state;
    request->criteria.nodata = settings_nodata(settings);
    if (settings_given(settings, "peak") && request->criteria.peak == 0)
        return FAIL(&settings->report, "bad -peak: it must be above 0");
    if (request->map)
        settings_ignore(settings, (struct idle){"peak", "with -map"});
    return !(request->json && request->map) ||
           FAIL(&settings->report, "-json and -map exclude each other");
}

#define AT(member) .at = offsetof(struct request, member)
static const struct option rows[] = {
    {"tolerance", "T", "samples this close count as the same (0)", option_real,
     AT(criteria.tolerance), .most = DBL_MAX},
    {"relative", "R", "so do those within R times the size of A's (0)", option_real,
     AT(criteria.relative), .most = DBL_MAX},
    {"valid", NULL, "count only the samples that are valid in A", option_flag,
     AT(criteria.only_valid)},
    {"mask", "FILE", "count only the pixels where this image is valid and not 0", option_text,
     AT(mask)},
    {"peak", "V", "the peak for PSNR (A's maxval or scale)", option_real, AT(criteria.peak),
     .most = DBL_MAX},
    {"json", NULL, "print a JSON object for each pair of images", option_flag, AT(json)},
    {"map", NULL, "write |A - B| as PFM instead", option_flag, AT(map)},
};
static const struct option_group diff_options = {OPTIONS(rows, struct request, .json = false),
                                                 .check = check_request};

static const struct tool tool = {
    .name = TOOL("pfmdiff"),
    .summary = "Compare images by value. Exit 0 if the same, 1 if different, 2 on trouble.",
    .operands = "A B",
    .formats = ALL_FORMATS,
    .groups = {&diff_options, &nodata_options, &channel_options},
    .writer = &pipe_writer,
    .computes = true,
    .exits_like_cmp = true,
};

static int is_standard(const char *file)
{
    return file && !strcmp(file, "-");
}

int main(int argc, char **argv)
{
    struct run run;
    tool_start(&run, &tool, argc, argv);
    const struct request *request = settings_of(&run.settings, &diff_options);
    char *const *files = run.operands;
    if (run.count != 2 || is_standard(files[0]) + is_standard(files[1]) > 1)
        usage_error("needs two files, of which one may be -; usage: %s [options] A B", tool.name);
    if (is_standard(request->mask) && is_standard(files[0]) + is_standard(files[1]))
        usage_error("only one of A, B and the mask may be -");
    if (request->map)
        tool_writes_binary(&run);

    struct reader a, b, mask;
    struct scoring scoring = {.criteria = request->criteria,
                              .json = request->json,
                              .maps = request->map,
                              .complain = message,
                              .a = &a,
                              .b = &b,
                              .mask = request->mask ? &mask : NULL,
                              .output = &run.output,
                              .keeping = &run.keeping};
    bool open = tool_open(&run, &a, files[0]);
    open &= tool_open(&run, &b, files[1]);
    open &= !request->mask || tool_open_for_option(&run, &mask, request->mask, tool.formats);
    struct keeping a_keeping = {0}, b_keeping = {0};
    a.keeping = &a_keeping;
    b.keeping = &b_keeping;
    const bool same = open && score_streams(&scoring);
    bool sound = tool_close(&run, &a);
    sound &= tool_close(&run, &b);
    sound &= !request->mask || tool_close(&run, &mask);
    const int status = tool_finish(&run, sound);
    return status ? status : !same;
}
