/*
 * The formats that are recognised by their first bytes.
 *
 * To add one, write name.c with a name_read function (see reader.h; fpf.c is a short model) and
 * give it a row in FORMATS. pfminfo, pfmview and pfmdiff then read it, other tools name it when
 * they refuse it, and its converter is a main like that of src/fpftopfm.c.
 */
#ifndef FORMATS_TABLE_H
#define FORMATS_TABLE_H

#include "config.h"
#include "io/source.h"

#define TOOL(name) PROGRAM_PREFIX name

/*
 * Identifier, read function, signature, name, and what to do with one. In a signature, | separates
 * alternatives, [] encloses a choice of bytes, and _ is white space or the start of a comment.
 */
#define FORMATS(ROW)                                                                            \
    ROW(PFM, pfm_read, "P[FfHh]_|PF4_", "a PFM file", "use " TOOL("pfmtopam"))                  \
    ROW(PNM, pnm_read, "P[123456]_", "a PBM, PGM or PPM file", "use " TOOL("pamtopfm"))         \
    ROW(PAM, pam_read, "P7_", "a PAM file", "use " TOOL("pamtopfm"))                            \
    ROW(RAW, raw_read, "[Mm][Aa][Gg][Ii][Cc][= \t]", "a RAW file",                              \
        "use " TOOL("rawtopam") " or " TOOL("rawtopfm"))                                        \
    ROW(FPF, fpf_read, "FPF Public Image Format", "a FLIR FPF file", "use " TOOL("fpftopfm"))   \
    ROW(FITS, fits_read, "SIMPLE  =|SIMPLE =|SIMPLE=", "a FITS file", "use " TOOL("fitstopfm")) \
    ROW(GZIP, gzip_read, "\x1f\x8b\x08", "gzip data",                                           \
        "use gzip -dc first, or " TOOL("fitstopfm") " for FITS")

struct reader;

/* Reads a header. True if that gave an image; if not, the reader's report tells of any error. */
typedef bool format_read_fn(struct reader *reader);

#define AS_PROTOTYPE(id, read, signature, name, remedy) format_read_fn read;
FORMATS(AS_PROTOTYPE)

#define AS_IDENTIFIER(id, read, signature, name, remedy) FORMAT_##id,
enum format_id { FORMATS(AS_IDENTIFIER) FORMAT_COUNT };

/* The formats that a tool takes. It names their functions, so that it links no others. */
struct formats {
    const char *names; /* for messages */
    format_read_fn *read[FORMAT_COUNT];
};

extern const struct formats all_formats;

struct format {
    enum format_id id; /* FORMAT_COUNT for one that we can only name */
    const char *signature, *name, *remedy;
};

enum match { MATCH_NO, MATCH_CUT_SHORT, MATCH_YES };

/* Consumes nothing, and waits for no byte past the first that differs. */
enum match signature_match(struct source *source, const char *signature);

/* Sets `format` for MATCH_YES. */
enum match format_recognise(struct source *source, const struct format **format);

#endif
