/* Makes the process sound, whatever its parent and its shell have handed it. */
#ifndef CLI_PROCESS_H
#define CLI_PROCESS_H

#include <stdbool.h>

/* Sets the signals, and keeps our files off the numbers of standard descriptors that are closed. */
void process_start(void);

/* Sets the spools' allowance and the number of threads from the environment. */
void process_set_limits(void);

/* Whether standard output is this regular file, and it has contents. "-" is standard input. */
bool process_writes_to(const char *operand);

#endif
