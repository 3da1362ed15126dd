#include "formats/csv/summary.h"

#include <strings.h>

static void count_text(struct summary *line, const struct cell *cell)
{
    line->texts++;
    line->near_misses += is_digit(cell->text[*cell->text == '-']);
    line->last_text = line->cells;
    if (line->culprit <= 1) {
        const size_t length = at_most((size_t)(cell->end - cell->text), sizeof line->excerpt - 1);
        line->culprit = line->cells;
        memcpy(line->excerpt, cell->text, length);
        line->excerpt[length] = '\0';
    }
}

static void count_cell(struct summary *line, const struct cell *cell)
{
    if (++line->cells == 1) {
        line->first_kind = cell->kind;
        line->first_number = cell_number(cell);
    }
    if (cell->kind == CELL_EMPTY) {
        line->empties++;
        return;
    }
    line->first_filled = line->first_filled ? line->first_filled : line->cells;
    line->last_filled = line->cells;
    if (cell->kind == CELL_TEXT) {
        count_text(line, cell);
    } else if (cell->kind == CELL_PLACEHOLDER) {
        line->placeholders++;
    } else if (cell->kind == CELL_NUMBER) {
        line->marks |= cell->number.mark;
        line->units += cell->has_unit;
    }
}

static const char *skip_filler(const char *text, const char *end, char separator)
{
    while (text < end &&
           (*text == separator || is_blank(*text) || *text == '#' || *text == ':' || *text == '"'))
        text++;
    return text;
}

static bool is_frame_title(const struct lines *lines, char separator)
{
    const char *word = skip_filler(lines->text, lines->end, separator);
    if (strncasecmp(word, "frame", 5) != 0 && strncasecmp(word, "image", 5) != 0)
        return false;
    const char *number = skip_filler(word + 5, lines->end, separator);
    const size_t digits = strspn(number, "0123456789");
    return digits && skip_filler(number + digits, lines->end, separator) == lines->end;
}

/* Whether its placeholders are only a rule under a title, or the punctuation of one. */
static bool is_punctuated(const struct lines *lines, const struct summary *line, char separator)
{
    if (!line->placeholders || separator == NO_SEPARATOR)
        return false;
    const char *first = skip_filler(lines->text, lines->end, separator);
    const bool looks_ruled =
        !strncmp(first, "---", 3) || (!strncmp(first, "* * *", 5) && line->cells == 3);
    return (looks_ruled && !line_sure_values(line)) || line->cells == 1 ||
           (separator == ' ' && line->texts);
}

struct summary line_describe(const struct lines *lines, const struct dialect *dialect)
{
    struct summary line = {.kind = LINE_BLANK, .starts_file = lines->starts_file};
    const char *start = skip_blanks(lines->text, dialect->separator);
    if (start == lines->end)
        return line;
    struct cells cells = cells_start(start, lines->end, dialect);
    for (struct cell cell; cells_next(&cells, &cell);) {
        count_cell(&line, &cell);
        const size_t numbers = cell.kind == CELL_NUMBER ? cells_pass_plain(&cells, &line.marks) : 0;
        line.cells += numbers;
        line.last_filled += numbers;
    }
    line.comment = *start == '#' && line.first_kind != CELL_WORD;
    if (!is_digit(*start) && (line.texts || dialect->skipped) &&
        is_frame_title(lines, dialect->separator))
        line.kind = LINE_FRAME_TITLE;
    else if (line.comment || line.last_text > 1 || line.texts == line.cells ||
             is_punctuated(lines, &line, dialect->separator))
        line.kind = LINE_TEXT;
    else
        line.kind = line.texts ? LINE_LABELLED : line.last_filled ? LINE_ROW : LINE_EMPTY;
    return line;
}
