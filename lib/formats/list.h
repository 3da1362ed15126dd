/*
 * The formats that are read. Each is a folder of one shape, of which flo is a short model:
 *
 *     NAME.h    declares the next three, for the mains
 *     label.c   NAME_label: the signature, and the tool to name. Every tool links it
 *     read.c    NAME_format: the reader and its options
 *     write.c   NAME_writer: the writer and its options, if there is one
 *
 * To add a format, write its folder and give it a line here. The tools that take any format then
 * read it and have its options, and the others name it when they refuse it.
 */
#ifndef FORMATS_LIST_H
#define FORMATS_LIST_H

#include "reading/format.h"

/* clang-format off */
#define EACH_FORMAT(DO) \
    DO(pfm) \
    DO(pnm) \
    DO(raw) \
    DO(fpf) \
    DO(fits) \
    DO(csv) \
    DO(exr) \
    DO(npy) \
    DO(tiff) \
    DO(flir) \
    DO(png) \
    DO(flo) \
    DO(hdr) \
    DO(nrrd) \
    DO(gzip)
/* clang-format on */

#define DECLARE_FORMAT(name)                \
    extern const struct label name##_label; \
    extern const struct format name##_format;
EACH_FORMAT(DECLARE_FORMAT)

#define ADDRESS_OF_LABEL(name) &name##_label,
#define ADDRESS_OF_FORMAT(name) &name##_format,

/* Arrays that end with NULL. Only a program that uses the second links every format. */
#define ALL_LABELS ((const struct label *const[]){EACH_FORMAT(ADDRESS_OF_LABEL) NULL})
#define ALL_FORMATS ((const struct format *const[]){EACH_FORMAT(ADDRESS_OF_FORMAT) NULL})

#endif
