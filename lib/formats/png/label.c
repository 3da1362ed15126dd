#include "reading/format.h"

const struct label png_label = {
    .name = "PNG",
    .signature = "\x89PNG",
    .what = "a PNG file",
    .remedy = "use " TOOL("pngtopfm"),
};
