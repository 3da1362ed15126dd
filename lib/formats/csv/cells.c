#include "formats/csv/cells.h"

#include "formats/csv/plain.h"
#include "text/text.h"

const char *skip_blanks(const char *text, char separator)
{
    while (*text == ' ' || (*text == '\t' && separator != '\t'))
        text++;
    return text;
}

/* Where blanks separate, one before the unit does not. */
static bool separates(const char *at, const struct dialect *dialect)
{
    if (dialect->separator != ' ')
        return *at == dialect->separator;
    const char *unit = dialect->unit;
    return is_blank(*at) && !(*unit && starts_with(at + 1, unit));
}

/* Takes a cell of any kind, and returns where it stops. */
static const char *take_any(const struct cells *cells, struct cell *cell)
{
    const char *text = cells->next, *stop = text;
    size_t quotes = 0;
    while (stop < cells->end && (quotes % 2 || !separates(stop, cells->dialect)))
        quotes += *stop++ == '"';
    const char *end = stop;
    while (text < end && (is_blank(*text) || *text == '"'))
        text++;
    while (text < end && (is_blank(end[-1]) || end[-1] == '"'))
        end--;
    cell->text = quotes % 2 ? cells->next : text;
    cell->end = end;
    cell->quoted = quotes;
    if (quotes % 2)
        cell->kind = CELL_TEXT;
    else
        cell_interpret(cell, cells->dialect);
    return stop;
}

static inline void move_past(struct cells *cells, const char *stop)
{
    const char separator = cells->dialect->separator;
    const char *next = stop == cells->end ? NULL : stop + 1;
    if (next && *next <= ' ') {
        next = skip_blanks(next, separator);
        next = next == cells->end && separator == ' ' ? NULL : next;
    }
    cells->next = next;
}

/* Takes a cell that is a number and nothing else, and returns the number's end. Else NULL. */
static inline const char *take_number(struct cells *cells, struct decimal *number)
{
    const struct dialect *dialect = cells->dialect;
    const char *end = decimal_scan(cells->next, cells->marks, number);
    if (!end)
        return NULL;
    const char *stop = dialect->separator == ' ' ? end : skip_blanks(end, dialect->separator);
    if (stop != cells->end && !separates(stop, dialect))
        return NULL;
    move_past(cells, stop);
    return end;
}

bool cells_next(struct cells *cells, struct cell *cell)
{
    if (!cells->next)
        return false;
    cell->kind = CELL_NUMBER;
    cell->quoted = cell->has_unit = false;
    cell->text = cells->next;
    cell->end = take_number(cells, &cell->number);
    if (!cell->end)
        move_past(cells, take_any(cells, cell));
    return true;
}

static const char *skip_cells(struct cells cells, uint64_t count)
{
    for (struct cell cell; count && cells_next(&cells, &cell);)
        count--;
    return cells.next;
}

struct cells cells_start(const char *text, const char *end, const struct dialect *dialect)
{
    const char separator = dialect->separator;
    const unsigned marks =
        (separator == '.' ? 0 : MARK_POINT) | (separator == ',' ? 0 : MARK_COMMA);
    text = skip_blanks(text, separator);
    if (dialect->skipped)
        text = skip_cells((struct cells){text, end, dialect, marks}, dialect->skipped);
    const unsigned paired = dialect->paired ? MARK_COMMA : 0;
    return (struct cells){text, end, dialect, (marks | paired) & ~dialect->grouping};
}

/* With pairs or a unit, a separator need not end a cell. */
static bool may_hurry(const struct cells *cells)
{
    const bool plain = !cells->dialect->paired && !*cells->dialect->unit;
    return plain && cells->next && (is_digit(*cells->next) | (*cells->next == '-'));
}

static struct run run_of(const struct cells *cells, bool comma_is_likely)
{
    const bool comma = cells->marks & MARK_COMMA && (comma_is_likely || cells->marks == MARK_COMMA);
    return (struct run){cells->next, cells->end, cells->dialect->separator, comma ? ',' : '.'};
}

size_t cells_pass_plain(struct cells *cells, unsigned *marks)
{
    struct run run = run_of(cells, *marks & MARK_COMMA);
    size_t count = may_hurry(cells) ? plain_skim(&run) : 0;
    if (count) {
        const unsigned mark = run.mark == ',' ? MARK_COMMA : MARK_POINT;
        if (!(*marks & mark) && memchr(cells->next, run.mark, (size_t)(run.next - cells->next)))
            *marks |= mark;
        move_past(cells, run.next - 1);
    }
    for (struct decimal number; cells->next && take_number(cells, &number); count++)
        *marks |= number.mark;
    return count;
}

size_t cells_convert_plain(struct cells *cells, float *to, size_t most)
{
    struct run run = run_of(cells, false);
    const size_t count = cells->marks && may_hurry(cells) ? plain_convert(&run, to, most) : 0;
    if (count)
        move_past(cells, run.next - 1);
    return count;
}
