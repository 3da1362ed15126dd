#include "reading/format.h"

static const struct label lookalikes[] = {{.signature = "P7 332",
                                           .what = "an XV thumbnail, not PAM",
                                           .remedy = "use Netpbm's xvminitoppm"},
                                          {0}};

const struct label pnm_label = {
    .name = "PNM",
    .signature = "P[1234567]_",
    .what = "a PBM, PGM, PPM or PAM file",
    .remedy = "use " TOOL("pamtopfm"),
    .never_trails = true,
    .lookalikes = lookalikes,
};
