#include "reading/format.h"

const struct label pfm_label = {
    .name = "PFM",
    .signature = "P[FfHh]_|PF4_",
    .what = "a PFM file",
    .remedy = "use " TOOL("pfmtopam"),
    .never_trails = true,
};
