#include "formats/exr/exr.h"

const struct label exr_label = {
    .name = "OpenEXR",
    .signature = "v/1\x01",
    .what = "an OpenEXR file",
    .remedy = "use " TOOL("exrtopfm"),
};
