/* PBM, PGM, PPM and PAM. See pnm(5) and pam(5). */
#ifndef FORMATS_PNM_H
#define FORMATS_PNM_H

#include "writing/output.h"

extern const struct label pnm_label;
extern const struct format pnm_format;
extern const struct writer pnm_writer;

/* -pnm and -plain; and -plain alone, for pnm_write_alike. */
extern const struct option_group pnm_output_options, pnm_plain_options;

/* Whether -pnm and -plain make the output text. */
bool pnm_writes_text(const struct settings *settings);

/* A raster of levels, as PAM; or under -pnm as PGM or PPM. */
format_write_fn pnm_write;

/* A raster that came from one of these formats, in the same one. */
format_write_fn pnm_write_alike;

/* Multiplying by this spreads PBM's eight bits over eight bytes, or gathers them again. */
#define BITS_AND_BYTES UINT64_C(0x8040201008040201)

static inline bool pnm_is_bitmap(const struct image *image)
{
    return image->maxval == 1 && image->channels == 1 && image->tupltype &&
           !strcmp(image->tupltype, "BLACKANDWHITE");
}

#endif
