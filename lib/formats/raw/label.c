#include "reading/format.h"

const struct label raw_label = {
    .name = "RAW",
    .signature = "[Mm][Aa][Gg][Ii][Cc][= \t]",
    .what = "a RAW file",
    .remedy = "use " TOOL("rawtopam") " or " TOOL("rawtopfm"),
    .never_trails = true,
};
