/* Option tables, which drive both parsing and -help. Anything wrong ends in usage_error. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "io/sink.h"

struct option;

/* `text` is NULL for an option that takes no value. */
typedef void option_take_fn(const struct option *option, const char *text);

struct option {
    const char *name;
    const char *value; /* its form, with | between words to choose from; NULL if it takes none */
    const char *help;
    option_take_fn *take;
    void *target;
    uint32_t least, most; /* for option_count */
    bool netpbm;          /* Netpbm has it too, so it wins an abbreviation that is ambiguous */
};

struct option_group {
    const struct option *options;
    size_t count;
    void (*finish)(void); /* if set, checks the options against each other once all are in */
};

#define OPTION_GROUP(rows, finish_fn)   \
    {                                   \
        rows, COUNT_OF(rows), finish_fn \
    }

/* `groups` ends with NULL. Moves the operands to the front of argv and returns their count. */
size_t options_parse(const struct option_group *const *groups, int argc, char **argv);

void options_help(const struct option_group *const *groups, struct sink *sink);

/* For `take`. The targets are a bool, a uint32_t, a uint64_t and a const char pointer. */
option_take_fn option_flag, option_count, option_size, option_text;

/* Parts of other `take` functions. A word's place is counted from 0, in any letter case. */
size_t option_word(const struct option *option, const char *text);
double option_real(const struct option *option, const char *text, double least, double most);
_Noreturn void option_refuse(const struct option *option, const char *text, const char *expected);

#endif
