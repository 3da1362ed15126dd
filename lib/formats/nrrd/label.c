#include "reading/format.h"

const struct label nrrd_label = {
    .name = "NRRD",
    .signature = "NRRD000[0123456789]|NRRD00.01",
    .what = "a NRRD file",
    .remedy = "use " TOOL("nrrdtopfm"),
    .never_trails = true,
};
