#include "cli/arguments.h"

#include "cli/message.h"

#include <stdio.h>

/* Sets `offer` and `option` to each in turn. */
#define EACH_OPTION(settings)                                           \
    for (const struct offer *offer = (settings)->offers;                \
         offer < (settings)->offers + (settings)->offer_count; offer++) \
        for (const struct option *option = offer->group->options;       \
             option && option < offer->group->options + offer->group->count; option++)

/* Of options that have the same name, the first speaks for all. */
static bool is_first_of_its_name(const struct settings *settings, const struct option *candidate)
{
    EACH_OPTION (settings)
        if (!strcmp(option->name, candidate->name))
            return option == candidate;
    return false;
}

/* Options that people try on a neighbouring tool, with a command that has each. */
static const struct {
    const char *name, *command;
} elsewhere[] = {{"legend", TOOL("pfmview") " -png -legend"},
                 {"flow", TOOL("pfmview") " -png -flow"},
                 {"palette", TOOL("pfmview") " -png -palette=NAME"},
                 {"stats", TOOL("pfminfo") " -stats"},
                 {"histogram", TOOL("pfminfo") " -histogram"}};

_Noreturn static void refuse_unknown(const struct syntax *syntax, const char *name, int length)
{
    char word[32];
    snprintf(word, sizeof word, "%.*s", length, name);
    for (const struct format *const *format = syntax->formats; format && *format; format++)
        if (format_has_option(*format, word))
            usage_error(
                "unknown option -%s; for a format's options, put " TOOL("anytopfm") " in front",
                word);
    for (size_t i = 0; i < COUNT_OF(elsewhere); i++)
        if (!strcmp(word, elsewhere[i].name))
            usage_error("unknown option -%s; for that, use %s", word, elsewhere[i].command);
    usage_error("unknown option -%.*s; -help lists the options", length, name);
}

static const struct option *find(const struct settings *settings, const struct syntax *syntax,
                                 const char *name, int length)
{
    const struct option *found = NULL, *netpbm = NULL;
    size_t matches = 0;
    char candidates[512] = "", *end = candidates;
    EACH_OPTION (settings) {
        if (!length || strncmp(option->name, name, (size_t)length) != 0 ||
            !is_first_of_its_name(settings, option))
            continue;
        if (!option->name[length])
            return option;
        found = option;
        netpbm = option->netpbm ? option : netpbm;
        end = stpcpy(end, matches++ ? " or -" : "-");
        end = stpcpy(end, option->name);
    }
    if (!matches)
        refuse_unknown(syntax, name, length);
    if (matches > 1 && !netpbm)
        usage_error("option -%.*s is ambiguous: it could be %s", length, name, candidates);
    return netpbm ? netpbm : found;
}

/* The formulas "-a", "-pi" and "-nan" look like options; a longer word is a misspelt one. */
static bool names_option(const struct settings *settings, const char *word)
{
    const char *name = word + strspn(word, "-");
    const size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz");
    if (name[length])
        return name[length] == '=' && name[length + 1] != '=';
    EACH_OPTION (settings)
        if ((length > 1 || *name > 'c') && !strncmp(option->name, name, length))
            return true;
    return length > 3 || !length;
}

/* `next` is the word after this one, or NULL. Returns whether that was used as the value. */
static bool take_option(struct settings *settings, const struct syntax *syntax, const char *word,
                        const char *next)
{
    const char *name = word + 1 + (word[1] == '-'), *equals = strchr(name, '=');
    const struct option *option = find(settings, syntax, name, (int)strcspn(name, "="));
    const bool takes_next = option->value && !equals;
    if (equals && !option->value)
        usage_error("-%s takes no value", option->name);
    if (takes_next && !next)
        usage_error("-%s needs a value: -%s=%s", option->name, option->name, option->value);
    if (!settings_take(settings, option->name, equals ? equals + 1 : takes_next ? next : NULL))
        exit_with(&settings->report, EXIT_USAGE);
    return takes_next;
}

size_t arguments_parse(struct settings *settings, const struct syntax *syntax, int argc,
                       char **argv)
{
    size_t operands = 0;
    bool ended = false;
    for (int i = 1; i < argc; i++) {
        const bool is_formula =
            syntax->starts_with_formula && !operands && !names_option(settings, argv[i]);
        if (ended || argv[i][0] != '-' || !argv[i][1] || is_formula)
            argv[operands++] = argv[i];
        else if (!strcmp(argv[i], "--"))
            ended = true;
        else
            i += take_option(settings, syntax, argv[i], argv[i + 1]);
        if (settings_given(settings, "help") || settings_given(settings, "version"))
            break;
    }
    return operands;
}

/* A bit for each of the formats that have this group. */
static uint32_t owners_of(const struct option_group *group, const struct format *const *formats)
{
    uint32_t owners = 0;
    for (size_t place = 0; formats && formats[place]; place++)
        for (size_t i = 0; i < FORMAT_GROUPS_MAX; i++)
            owners |= (uint32_t)(formats[place]->options[i] == group) << place;
    return owners;
}

static void write_heading(uint32_t owners, const struct format *const *formats, struct sink *sink)
{
    for (const char *before = "\n"; owners; owners &= owners - 1, before = ", ")
        sink_print(sink, "%s%s", before, formats[trailing_zeros(owners)]->label->name);
    sink_text(sink, " input:\n");
}

static void write_option(const struct option *option, struct sink *sink)
{
    char form[256];
    snprintf(form, sizeof form, "-%s%s%s", option->name, option->value ? "=" : "",
             option->value ? option->value : "");
    sink_print(sink, "  %-20s  %s\n", form, option->help);
}

void arguments_help(const struct settings *settings, const struct format *const *formats,
                    struct sink *sink)
{
    uint32_t headed = 0;
    EACH_OPTION (settings) {
        if (!is_first_of_its_name(settings, option))
            continue;
        const uint32_t owners = owners_of(offer->group, formats);
        if (owners && owners != headed)
            write_heading(owners, formats, sink);
        headed = owners;
        write_option(option, sink);
    }
}
