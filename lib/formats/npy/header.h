/* The header of an array: a Python dictionary. */
#ifndef FORMATS_NPY_HEADER_H
#define FORMATS_NPY_HEADER_H

#include "image/image.h"
#include "io/source.h"

enum { NPY_AXES_MAX = 64 };

struct npy_header {
    unsigned version;
    char descr[32];
    enum sample_type type;
    enum byte_order byte_order;
    bool is_bool, fortran_order;
    size_t axis_count;
    uint64_t shape[NPY_AXES_MAX];
};

/* Leaves the source at the first element. The text is held in the pool. */
bool npy_read_header(struct npy_header *header, struct source *source, struct pool *pool);

#endif
