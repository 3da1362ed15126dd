/* Apart from table.c, so that only the tools that read every format link every format. */
#include "formats/table.h"

#define AS_ENTRY(id, read, signature, name, remedy) [FORMAT_##id] = (read),

const struct formats all_formats = {"in any known format", {FORMATS(AS_ENTRY)}};
