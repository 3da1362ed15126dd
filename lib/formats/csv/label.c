#include "reading/format.h"

const struct label csv_label = {.name = "CSV", .what = "a text matrix"};
