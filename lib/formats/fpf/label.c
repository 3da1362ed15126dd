#include "reading/format.h"

const struct label fpf_label = {
    .name = "FPF",
    .signature = "FPF Public Image Format",
    .what = "a FLIR FPF file",
    .remedy = "use " TOOL("fpftopfm"),
    .never_trails = true,
};
