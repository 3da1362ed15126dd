#include "reading/format.h"

static const struct label lookalikes[] = {{.signature = "AFF~",
                                           .what = "a FLIR AFF file, the older kind of SEQ",
                                           .remedy = "no tool here reads it"},
                                          {0}};

const struct label flir_label = {
    .name = "FLIR",
    .signature = "FFF~|\xff\xd8\xff",
    .what = "a JPEG or a FLIR FFF or SEQ file",
    .remedy = "use " TOOL("flirtopfm") " for any temperatures in it",
    .lookalikes = lookalikes,
};
