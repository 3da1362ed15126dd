/* Makes the process sound, whatever its parent and its shell have handed it. */
#ifndef CLI_PROCESS_H
#define CLI_PROCESS_H

#include <stdbool.h>

/* Sets the signals, and keeps our files off the numbers of standard descriptors that are closed. */
void process_start(void);

/* Sets the spools' allowance and the number of threads from the environment. */
void process_set_limits(void);

enum overlap { OVERLAP_NONE, OVERLAP_WITH_CONTENTS, OVERLAP_EMPTIED };

/* Whether standard output is this regular file. An operand of "-" is standard input. */
enum overlap process_overlap(const char *operand);

bool process_is_file(const char *operand, const char *path);

#endif
