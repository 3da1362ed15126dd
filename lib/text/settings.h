/* The options that a tool offers, what the user said with them, and which of that had no effect. */
#ifndef TEXT_SETTINGS_H
#define TEXT_SETTINGS_H

#include "io/pool.h"
#include "text/option.h"

enum { SETTINGS_GROUPS_MAX = 40, SETTINGS_GIVEN_MAX = 100 };

struct offer {
    const struct option_group *group;
    void *state;
    bool for_input; /* the options belong to a format, so only some inputs heed them */
};

struct given {
    const char *name;
    bool for_input;
    const char *idle; /* where it has had no effect, as in "on this input"; else NULL */
};

/* All zero is a tool with no options. It must not be moved. */
struct settings {
    struct report report;
    struct pool pool;
    size_t offer_count, given_count;
    struct offer offers[SETTINGS_GROUPS_MAX];
    struct given given[SETTINGS_GIVEN_MAX];
};

/* A group that is already there stays as it is. */
bool settings_offer(struct settings *settings, const struct option_group *group, bool for_input);

/* Gives the text to every option of this full name. */
bool settings_take(struct settings *settings, const char *name, const char *text);

/* Runs each group's check. */
bool settings_check(struct settings *settings);

bool settings_offers(const struct settings *settings, const struct option_group *group);
bool settings_given(const struct settings *settings, const char *name);

/* The group's state, or its defaults if the tool does not offer it. */
const void *settings_of(const struct settings *settings, const struct option_group *group);

/* Options that have no effect, with blanks between their names, and where: "with -png". */
struct idle {
    const char *names, *where;
};

/* Of the tool's own options. */
void settings_ignore(struct settings *settings, struct idle idle);

/* An input starts, and no format's option has had an effect on it yet. */
void settings_start_input(struct settings *settings);

/* The group's options have had an effect, but for those that are idle. */
void settings_heed(struct settings *settings, const struct option_group *group, struct idle idle);

/* Names in a note, once, the options that were given and have had no effect. */
void settings_note_idle(struct settings *settings, struct report *report);

#endif
