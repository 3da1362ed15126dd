#include "text/settings.h"

#include "text/text.h"

#include <stdio.h>

static const struct offer *find_offer(const struct settings *settings,
                                      const struct option_group *group)
{
    for (size_t i = 0; i < settings->offer_count; i++)
        if (settings->offers[i].group == group)
            return &settings->offers[i];
    return NULL;
}

bool settings_offer(struct settings *settings, const struct option_group *group, bool for_input)
{
    if (find_offer(settings, group))
        return true;
    if (settings->offer_count == SETTINGS_GROUPS_MAX)
        return FAIL(&settings->report, "too many groups of options");
    settings->pool.report = &settings->report;
    void *state = pool_object(&settings->pool, group->size, NULL);
    if (!state)
        return false;
    if (group->defaults)
        memcpy(state, group->defaults, group->size);
    settings->offers[settings->offer_count++] = (struct offer){group, state, for_input};
    return true;
}

bool settings_offers(const struct settings *settings, const struct option_group *group)
{
    return find_offer(settings, group) != NULL;
}

const void *settings_of(const struct settings *settings, const struct option_group *group)
{
    const struct offer *offer = find_offer(settings, group);
    return offer ? offer->state : group->defaults;
}

bool settings_given(const struct settings *settings, const char *name)
{
    for (size_t i = 0; i < settings->given_count; i++)
        if (!strcmp(settings->given[i].name, name))
            return true;
    return false;
}

bool settings_take(struct settings *settings, const char *name, const char *text)
{
    struct given given = {.for_input = true};
    for (size_t i = 0; i < settings->offer_count; i++) {
        const struct offer *offer = &settings->offers[i];
        const struct option *option = option_find(offer->group, name);
        if (!option)
            continue;
        void *target = (uint8_t *)offer->state + option->at;
        if (!option->take(&(struct argument){option, text, target, &settings->report}))
            return false;
        given.name = option->name;
        given.for_input &= offer->for_input;
    }
    if (!given.name)
        return FAIL(&settings->report, "unknown option -%s", name);
    if (!settings_given(settings, name) && settings->given_count < SETTINGS_GIVEN_MAX)
        settings->given[settings->given_count++] = given;
    return true;
}

bool settings_check(struct settings *settings)
{
    for (size_t i = 0; i < settings->offer_count; i++) {
        const struct offer *offer = &settings->offers[i];
        if (offer->group->check && !offer->group->check(offer->state, settings))
            return false;
    }
    return true;
}

void settings_ignore(struct settings *settings, struct idle idle)
{
    for (size_t i = 0; i < settings->given_count; i++)
        if (is_among(settings->given[i].name, idle.names))
            settings->given[i].idle = idle.where;
}

void settings_start_input(struct settings *settings)
{
    for (size_t i = 0; i < settings->given_count; i++)
        if (settings->given[i].for_input)
            settings->given[i].idle = "on this input";
}

void settings_heed(struct settings *settings, const struct option_group *group, struct idle idle)
{
    for (size_t i = 0; i < settings->given_count; i++) {
        struct given *given = &settings->given[i];
        if (given->idle && given->for_input && option_find(group, given->name))
            given->idle = is_among(given->name, idle.names) ? idle.where : NULL;
    }
}

/* Lists, and forgets, the options that are idle in the same place. Returns how many they are. */
static size_t list_idle(struct settings *settings, const char *where, char *to, size_t size)
{
    size_t count = 0;
    for (size_t i = 0, used = 0; i < settings->given_count && used < size; i++) {
        struct given *given = &settings->given[i];
        if (given->idle && !strcmp(given->idle, where)) {
            used +=
                (size_t)snprintf(to + used, size - used, "%s-%s", count++ ? ", " : "", given->name);
            given->idle = NULL;
        }
    }
    return count;
}

void settings_note_idle(struct settings *settings, struct report *report)
{
    char text[REPORT_TEXT_MAX], names[REPORT_TEXT_MAX / 2];
    size_t used = 0;
    for (size_t i = 0; i < settings->given_count && used < sizeof text; i++) {
        const char *where = settings->given[i].idle;
        if (!where)
            continue;
        const size_t count = list_idle(settings, where, names, sizeof names);
        used += (size_t)snprintf(text + used, sizeof text - used, "%s%s %s no effect %s",
                                 used ? "; " : "", names, count == 1 ? "has" : "have", where);
    }
    if (used)
        report_note(report, "%s", text);
}
