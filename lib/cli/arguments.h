/* The command line, spelled as in Netpbm, and the help that describes it. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "io/sink.h"
#include "reading/options.h"

struct syntax {
    bool starts_with_formula;            /* that is the first word that names no option */
    const struct format *const *formats; /* if the tool reads them all; else NULL */
};

/*
 * Moves the operands to the front of argv and returns their count. It stops after the option
 * -help or -version. Anything wrong ends in usage_error.
 */
size_t arguments_parse(struct settings *settings, const struct syntax *syntax, int argc,
                       char **argv);

/* A line for each option. Given `formats`, their options come under their names. */
void arguments_help(const struct settings *settings, const struct format *const *formats,
                    struct sink *sink);

#endif
