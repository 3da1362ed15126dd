#include "text/option.h"

#include "text/number.h"

#include <float.h>
#include <stdio.h>
#include <strings.h>

const struct option *option_find(const struct option_group *group, const char *name)
{
    for (size_t i = 0; i < group->count; i++)
        if (!strcmp(group->options[i].name, name))
            return &group->options[i];
    return NULL;
}

bool option_refuse(const struct argument *argument, const char *expected)
{
    return FAIL(argument->report, "bad -%s \"%.80s\": it must be %s", argument->option->name,
                argument->text, expected);
}

bool option_flag(const struct argument *argument)
{
    *(bool *)argument->target = true;
    return true;
}

bool option_count(const struct argument *argument)
{
    const struct option *option = argument->option;
    uint64_t value;
    if (parse_uint(argument->text, &value) && (double)value >= option->least &&
        (double)value <= option->most) {
        *(uint32_t *)argument->target = (uint32_t)value;
        return true;
    }
    char expected[64];
    snprintf(expected, sizeof expected, "a whole number from %.0f to %.0f", option->least,
             option->most);
    return option_refuse(argument, expected);
}

bool option_size(const struct argument *argument)
{
    return parse_uint(argument->text, argument->target) ||
           option_refuse(argument, "a count of bytes");
}

bool option_number(const struct argument *argument, const char *text, double least, double most,
                   double *value)
{
    if (parse_double(text, value) && *value >= least && *value <= most)
        return true;
    char expected[64];
    snprintf(expected, sizeof expected,
             least == -DBL_MAX ? "a number"
             : most == DBL_MAX ? "a number of at least %g"
                               : "a number from %g to %g",
             least, most);
    return option_refuse(argument, expected);
}

bool option_real(const struct argument *argument)
{
    const struct option *option = argument->option;
    return option_number(argument, argument->text, option->least, option->most, argument->target);
}

bool option_text(const struct argument *argument)
{
    *(const char **)argument->target = argument->text;
    return true;
}

bool option_word(const struct argument *argument, size_t *place)
{
    const char *word = argument->option->value;
    for (*place = 0; *word; ++*place) {
        const size_t length = strcspn(word, "|");
        if (length == strlen(argument->text) && !strncasecmp(word, argument->text, length))
            return true;
        word += length + (word[length] == '|');
    }
    return option_refuse(argument, argument->option->value);
}

bool option_choice(const struct argument *argument)
{
    size_t place;
    if (!option_word(argument, &place))
        return false;
    *(unsigned *)argument->target = (unsigned)place + 1;
    return true;
}
