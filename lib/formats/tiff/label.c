#include "reading/format.h"

const struct label tiff_label = {
    .name = "TIFF",
    .signature = "II[*+]~|MM~[*+]",
    .what = "a TIFF file",
    .remedy = "use " TOOL("tifftopfm"),
};
