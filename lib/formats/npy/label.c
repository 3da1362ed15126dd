#include "reading/format.h"

const struct label npy_label = {
    .name = "NPY",
    .signature = "\x93NUMPY",
    .what = "a NumPy .npy file",
    .remedy = "use " TOOL("npytopfm"),
};
