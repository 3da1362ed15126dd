/* NumPy's .npy arrays. See npy(5). */
#ifndef FORMATS_NPY_H
#define FORMATS_NPY_H

#include "writing/output.h"

extern const struct label npy_label;
extern const struct format npy_format;

/* It writes the bytes that numpy.save gives for the same array. */
extern const struct writer npy_writer;

#endif
