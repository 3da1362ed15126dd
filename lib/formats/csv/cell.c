#include "formats/csv/cell.h"

#include <math.h>
#include <strings.h>

#define NO_BREAK_SPACE '\xa0'

/* Characters in UTF-8 and Windows-1252 that are typed or typeset for plainer ones. */
static const struct {
    const char *text;
    char plain;
} lookalikes[] = {
    {"\xe2\x88\x92", '-'},
    {"\xe2\x80\x93", '-'},
    {"\xe2\x80\x94", '-'},
    {"\x96", '-'},
    {"\x97", '-'},
    {"\xe2\x80\x99", '\''},
    {"\xc2\xa0", NO_BREAK_SPACE},
    {"\xe2\x80\xaf", NO_BREAK_SPACE},
    {"\xe2\x80\x89", NO_BREAK_SPACE},
};

static char take_character(const char **text)
{
    for (size_t i = 0; **text & 0x80 && i < COUNT_OF(lookalikes); i++) {
        const size_t length = strlen(lookalikes[i].text);
        if (!strncmp(*text, lookalikes[i].text, length)) {
            *text += length;
            return lookalikes[i].plain;
        }
    }
    return *(*text)++;
}

static bool is_padding(char c)
{
    return is_blank(c) || c == NO_BREAK_SPACE;
}

/* Copies the text up to `end` in plain characters, without padding. False if it is too long. */
static bool make_plain(struct cell *cell, const char *end)
{
    size_t length = 0;
    for (const char *text = cell->text; text < end;) {
        if (length == sizeof cell->plain - 1)
            return false;
        cell->plain[length] = take_character(&text);
        length += length || !is_padding(*cell->plain);
    }
    while (length && is_padding(cell->plain[length - 1]))
        length--;
    cell->plain[length] = '\0';
    return true;
}

static bool is_among(const char *text, const char *const *words)
{
    while (*words && ((*text | 0x20) != (**words | 0x20) || strcasecmp(text, *words) != 0))
        words++;
    return *words != NULL;
}

/* As #DIV/0! and #NAME? are, in any language. */
static bool is_spreadsheet_error(const char *text)
{
    if (*text != '#')
        return !strncmp(text, "Err:5", 5);
    const size_t length = strlen(text);
    return length > 3 && !strpbrk(text, " \t") && strchr("!?", text[length - 1]);
}

/* A short cut for labels, most of which start with a letter that no word below does. */
static bool starts_no_word(char c)
{
    const int letter = c | 0x20;
    return letter >= 'a' && letter <= 'z' && !strchr("eimn", letter);
}

static enum cell_kind read_word(struct cell *cell)
{
    static const char *const infinities[] = {"inf", "infinity", "1.#inf", "\xe2\x88\x9e", NULL};
    static const char *const holes[] = {"nan",  "nan(ind)", "1.#qnan", "1.#ind", "na",
                                        "n/a",  "n.a.",     "<na>",    "#n/a",   "#nv",
                                        "#n/d", "#n/b",     "\\n",     NULL};
    static const char *const placeholders[] = {"",     "-",    "--",      "?",      ".", "*",
                                               "null", "none", "missing", "nodata", NULL};
    const bool negative = *cell->plain == '-';
    const char *text = cell->plain + (negative || (*cell->plain == '+' && cell->plain[1]));
    if (is_among(text, infinities)) {
        cell->word = negative ? -INFINITY : INFINITY;
        return CELL_WORD;
    }
    if (is_among(text, holes) || is_spreadsheet_error(text))
        return CELL_WORD;
    return is_among(text, placeholders) ? CELL_PLACEHOLDER : CELL_TEXT;
}

static size_t count_digits(const char *text)
{
    return strspn(text, "0123456789");
}

/* Takes the separators out of a number such as 1,234,567.8. Returns which it had, or 0. */
static char remove_groups(char *text, bool by_blanks)
{
    text += *text == '-' || *text == '+';
    const size_t leading = count_digits(text);
    const char separator = text[leading];
    const bool may_group =
        (separator && strchr(",.'\xa0", separator)) || (separator == ' ' && by_blanks);
    if (!may_group || leading < 1 || leading > 3 || *text == '0')
        return 0;
    char found = 0;
    for (text += leading; *text == separator && count_digits(text + 1) == 3; text += 3) {
        memmove(text, text + 1, strlen(text));
        found = separator;
    }
    return found;
}

static bool scans_wholly(struct cell *cell, unsigned marks)
{
    const char *end = decimal_scan(cell->plain, marks, &cell->number);
    return end && !*end;
}

static bool read_number(struct cell *cell, const struct dialect *dialect, unsigned marks)
{
    if (*cell->plain > '9')
        return false;
    /* Fortran writes 1.5D+03. */
    char *letter = strpbrk(cell->plain, "Dd");
    if (letter && (letter[1] == '+' || letter[1] == '-'))
        *letter = 'e';
    if (scans_wholly(cell, marks))
        return true;
    /* Elsewhere a blank is more likely to lie between two numbers. */
    const char group = remove_groups(cell->plain, cell->quoted || dialect->separator == ';');
    const unsigned implied = group == ',' ? MARK_POINT : group == '.' ? MARK_COMMA : 0;
    if (!group || !scans_wholly(cell, implied ? implied : marks))
        return false;
    cell->number.mark = MARK_GROUPED | (implied ? implied : cell->number.mark);
    return true;
}

static enum cell_kind kind_of(struct cell *cell, const struct dialect *dialect)
{
    const unsigned marks = (MARK_POINT | MARK_COMMA) & ~dialect->grouping;
    const size_t length = (size_t)(cell->end - cell->text);
    if (!length)
        return CELL_EMPTY;
    if (starts_no_word(*cell->text) && !*dialect->unit)
        return CELL_TEXT;
    if (decimal_scan(cell->text, marks, &cell->number) == cell->end)
        return CELL_NUMBER;
    const size_t unit = strlen(dialect->unit);
    cell->has_unit = unit && length > unit && !memcmp(cell->end - unit, dialect->unit, unit);
    if (!make_plain(cell, cell->has_unit ? cell->end - unit : cell->end))
        return CELL_TEXT;
    if (!*cell->plain)
        return CELL_EMPTY;
    return read_number(cell, dialect, marks) ? CELL_NUMBER : read_word(cell);
}

void cell_interpret(struct cell *cell, const struct dialect *dialect)
{
    cell->word = NAN;
    cell->kind = kind_of(cell, dialect);
}

double cell_number(const struct cell *cell)
{
    return cell->kind == CELL_NUMBER ? decimal_estimate(&cell->number) : NAN;
}
