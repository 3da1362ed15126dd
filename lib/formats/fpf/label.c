#include "formats/fpf/header.h"

const struct label fpf_label = {
    .name = "FPF",
    .signature = FPF_SIGNATURE,
    .what = "a FLIR FPF file",
    .remedy = "use " TOOL("fpftopfm"),
    .never_trails = true,
};
