#include "cli/options.h"

#include "cli/message.h"
#include "text/number.h"

#include <float.h>
#include <inttypes.h>
#include <stdio.h>
#include <strings.h>

/* Sets `option` to each in turn. */
#define EACH_OPTION(groups)                                                   \
    for (const struct option_group *const *group = (groups); *group; group++) \
        for (const struct option *option = (*group)->options;                 \
             option && option < (*group)->options + (*group)->count; option++)

static const struct option *find(const struct option_group *const *groups, const char *name,
                                 int length)
{
    const struct option *found = NULL, *netpbm = NULL;
    size_t matches = 0;
    char candidates[512] = "", *end = candidates;
    EACH_OPTION (groups) {
        if (!length || strncmp(option->name, name, (size_t)length) != 0)
            continue;
        if (!option->name[length])
            return option;
        found = option;
        netpbm = option->netpbm ? option : netpbm;
        end = stpcpy(stpcpy(end, matches++ ? " or -" : "-"), option->name);
    }
    if (!matches)
        usage_error("unknown option -%.*s; -help lists the options", length, name);
    if (matches > 1 && !netpbm)
        usage_error("option -%.*s is ambiguous: it could be %s", length, name, candidates);
    return netpbm ? netpbm : found;
}

size_t options_parse(const struct option_group *const *groups, int argc, char **argv)
{
    size_t operands = 0;
    bool ended = false;
    for (int i = 1; i < argc; i++) {
        if (ended || argv[i][0] != '-' || !argv[i][1]) {
            argv[operands++] = argv[i];
        } else if (!strcmp(argv[i], "--")) {
            ended = true;
        } else {
            const char *name = argv[i] + 1 + (argv[i][1] == '-'), *equals = strchr(name, '=');
            const struct option *option = find(groups, name, (int)strcspn(name, "="));
            if (equals && !option->value)
                usage_error("-%s takes no value", option->name);
            if (!equals && option->value && i + 1 == argc)
                usage_error("-%s needs a value: -%s=%s", option->name, option->name, option->value);
            option->take(option, equals ? equals + 1 : option->value ? argv[++i] : NULL);
        }
    }
    return operands;
}

void options_help(const struct option_group *const *groups, struct sink *sink)
{
    EACH_OPTION (groups) {
        char form[256];
        snprintf(form, sizeof form, "-%s%s%s", option->name, option->value ? "=" : "",
                 option->value ? option->value : "");
        sink_print(sink, "  %-20s  %s\n", form, option->help);
    }
}

void option_refuse(const struct option *option, const char *text, const char *expected)
{
    usage_error("bad -%s \"%.80s\": it must be %s", option->name, text, expected);
}

void option_flag(const struct option *option, const char *text)
{
    (void)text;
    *(bool *)option->target = true;
}

void option_count(const struct option *option, const char *text)
{
    uint64_t value;
    if (!parse_uint(text, &value) || value < option->least || value > option->most) {
        char expected[64];
        snprintf(expected, sizeof expected, "a whole number from %" PRIu32 " to %" PRIu32,
                 option->least, option->most);
        option_refuse(option, text, expected);
    }
    *(uint32_t *)option->target = (uint32_t)value;
}

void option_size(const struct option *option, const char *text)
{
    if (!parse_uint(text, option->target))
        option_refuse(option, text, "a count of bytes");
}

void option_text(const struct option *option, const char *text)
{
    *(const char **)option->target = text;
}

size_t option_word(const struct option *option, const char *text)
{
    const char *word = option->value;
    for (size_t place = 0; *word; place++) {
        const size_t length = strcspn(word, "|");
        if (length == strlen(text) && !strncasecmp(word, text, length))
            return place;
        word += length + (word[length] == '|');
    }
    option_refuse(option, text, option->value);
}

double option_real(const struct option *option, const char *text, double least, double most)
{
    double value;
    if (!parse_double(text, &value) || value < least || value > most) {
        char expected[64];
        snprintf(expected, sizeof expected,
                 least == -DBL_MAX ? "a number"
                 : most == DBL_MAX ? "a number of at least %g"
                                   : "a number from %g to %g",
                 least, most);
        option_refuse(option, text, expected);
    }
    return value;
}
