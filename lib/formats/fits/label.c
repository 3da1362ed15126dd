#include "reading/format.h"

const struct label fits_label = {
    .name = "FITS",
    .signature = "SIMPLE  =|SIMPLE =|SIMPLE=",
    .what = "a FITS file",
    .remedy = "use " TOOL("fitstopfm"),
    .never_trails = true,
};
