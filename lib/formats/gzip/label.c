#include "reading/format.h"

const struct label gzip_label = {
    .name = "gzip",
    .signature = "\x1f\x8b\x08",
    .what = "gzip data",
    .remedy = "use gzip -dc first, or " TOOL("anytopfm"),
    .never_trails = true,
};
