/*
 * Writes a file that appears under its name only once it is whole. Until then it has a hidden name
 * in the same folder, and is removed on failure or a fatal signal. There is one at a time.
 */
#ifndef CLI_NEW_FILE_H
#define CLI_NEW_FILE_H

#include "io/pool.h"
#include "io/sink.h"

#include <sys/types.h>

struct new_file {
    /* The caller sets these. */
    const char *path;
    const char *command; /* if set, sh runs it on what is written, and its output is the file */
    bool replaces;       /* else a file of that name is an error */

    struct pool *pool;
    struct sink sink; /* to write to */
    pid_t child;
};

/* Errors go to the pool's report. After a success, the file must be closed. */
bool new_file_open(struct new_file *file, struct pool *pool);

/* Gives the file its name if it `is_whole` and all else went well, and returns whether it did. */
bool new_file_close(struct new_file *file, bool is_whole);

#endif
