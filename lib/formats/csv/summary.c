#include "formats/csv/summary.h"

#include <strings.h>

static void count_cell(struct line *line, const struct cell *cell)
{
    if (++line->cells == 1) {
        line->first_kind = cell->kind;
        line->first_number = cell_number(cell);
    }
    if (cell->kind == CELL_EMPTY)
        line->empties++;
    else
        line->last_filled = line->cells;
    if (cell->kind == CELL_NUMBER)
        line->marks |= cell->number.mark;
    if (cell->kind != CELL_TEXT)
        return;
    line->texts++;
    line->last_text = line->cells;
    if (line->culprit <= 1) {
        const size_t length = at_most((size_t)(cell->end - cell->text), sizeof line->excerpt - 1);
        line->culprit = line->cells;
        memcpy(line->excerpt, cell->text, length);
        line->excerpt[length] = '\0';
    }
}

static const char *skip_filler(const char *text, const char *end, char separator)
{
    while (text < end && (*text == separator || strchr(" \t#:\"", *text)))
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

struct line line_describe(const struct lines *lines, const struct dialect *dialect)
{
    struct line line = {.kind = LINE_BLANK};
    const char *start = skip_blanks(lines->text, dialect->separator);
    if (start == lines->end)
        return line;
    line.comment = *start == '#' && strncasecmp(start, "#n/a", 4) != 0;
    struct cells cells = cells_start(lines, dialect);
    for (struct cell cell; cells_next(&cells, &cell);) {
        count_cell(&line, &cell);
        const size_t numbers = cells_pass_numbers(&cells, &line.marks);
        line.cells += numbers;
        line.last_filled = numbers ? line.cells : line.last_filled;
    }
    if (!is_digit(*start) && is_frame_title(lines, dialect->separator))
        line.kind = LINE_FRAME_TITLE;
    else if (line.comment || line.last_text > 1 || line.texts == line.cells)
        line.kind = LINE_TEXT;
    else
        line.kind = line.texts ? LINE_LABELLED : line.last_filled ? LINE_ROW : LINE_EMPTY;
    return line;
}

bool line_read(struct lines *lines, const struct dialect *dialect, struct line *line)
{
    const struct place place = lines->next;
    const bool found = lines_next(lines);
    *line = found ? line_describe(lines, dialect) : (struct line){.kind = LINE_BLANK};
    line->place = place;
    return found;
}
