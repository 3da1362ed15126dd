/* The command line, spelled as in Netpbm, and the help that describes it. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "io/sink.h"
#include "reading/options.h"

/*
 * Moves the operands to the front of argv and returns their count. It stops after the option
 * -help or -version. Anything wrong ends in usage_error. A formula is the first word that names
 * no option.
 */
size_t arguments_parse(struct settings *settings, bool starts_with_formula, int argc, char **argv);

/* A line for each option. Given `formats`, their options come under their names. */
void arguments_help(const struct settings *settings, const struct format *const *formats,
                    struct sink *sink);

#endif
