#include "reading/format.h"

const struct label hdr_label = {
    .name = "HDR",
    .signature = "#?RADIANCE|#?RGBE",
    .what = "a Radiance file",
    .remedy = "use " TOOL("hdrtopfm"),
    .never_trails = true,
};
