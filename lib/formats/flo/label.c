#include "formats/flo/flo.h"

const struct label flo_label = {
    .name = "FLO",
    .signature = FLO_SIGNATURE,
    .what = "a Middlebury flow file",
    .remedy = "use " TOOL("flotopfm"),
    .never_trails = true,
};
