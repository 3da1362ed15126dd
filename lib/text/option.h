/* The declaration of an option. Tables of these drive both parsing and -help. */
#ifndef TEXT_OPTION_H
#define TEXT_OPTION_H

#include "io/bytes.h"
#include "io/report.h"

struct option;
struct settings;

/* An option as the user gave it. */
struct argument {
    const struct option *option;
    const char *text; /* NULL for an option that takes no value */
    void *target;
    struct report *report;
};

typedef bool option_take_fn(const struct argument *argument);

struct option {
    const char *name;
    const char *value; /* its form, with | between words to choose from; NULL if it takes none */
    const char *help;
    option_take_fn *take;
    size_t at;          /* the offset of its target in the group's state */
    double least, most; /* for option_count and option_real */
    bool netpbm;        /* Netpbm has it too, so it wins an abbreviation that is ambiguous */
};

/* Options that fill in one struct, their state. To share options is to share their group. */
struct option_group {
    const struct option *options;
    size_t count;
    size_t size;
    const void *defaults; /* NULL is all zero, for a group that its users always offer */
    /* If set, judges the options together once all are in. An error goes to the settings' report.
     */
    bool (*check)(void *state, struct settings *settings);
};

/* The start of a group's initialiser: its rows, the type of its state, and that state's defaults.
 */
#define OPTIONS(rows, type, ...)                                                                \
    .options = (rows), .count = COUNT_OF(rows), .size = sizeof(type), .defaults = &(const type) \
    {                                                                                           \
        __VA_ARGS__                                                                             \
    }

/* By its full name; NULL if there is none. */
const struct option *option_find(const struct option_group *group, const char *name);

/* For `take`, with the type of the target. */
option_take_fn option_flag;   /* bool */
option_take_fn option_count;  /* uint32_t */
option_take_fn option_size;   /* uint64_t, a count of bytes */
option_take_fn option_real;   /* double */
option_take_fn option_text;   /* const char * */
option_take_fn option_choice; /* an enum, which is 1 for the first word */

/* The parts of other `take` functions. */

/* The text's place among the option's words, from 0, in any letter case. */
bool option_word(const struct argument *argument, size_t *place);

/* `text` is the argument's, or the end of it. */
bool option_number(const struct argument *argument, const char *text, double least, double most,
                   double *value);

/* Fails, saying what the value must be. */
bool option_refuse(const struct argument *argument, const char *expected);

#endif
