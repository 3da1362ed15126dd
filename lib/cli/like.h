/* The life of a tool whose writer has -like. It stands apart so that no other tool links it. */
#ifndef CLI_LIKE_H
#define CLI_LIKE_H

#include "cli/tool.h"

/* As tool_filter, for a tool with no `convert` of its own. */
int tool_filter_like(const struct tool *tool, int argc, char **argv);

#endif
