#include "formats/csv/cells.h"

#include "formats/csv/plain.h"

#include <math.h>
#include <strings.h>

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

const char *skip_blanks(const char *text, char separator)
{
    while (*text == ' ' || (*text == '\t' && separator != '\t'))
        text++;
    return text;
}

static bool is_word(struct cell *cell)
{
    static const char *const words[] = {"inf", "infinity", "1.#inf", "nan",     "nan(ind)",
                                        "na",  "n/a",      "#n/a",   "1.#qnan", "1.#ind"};
    const char *text = cell->text + (*cell->text == '-' || *cell->text == '+');
    const size_t length = (size_t)(cell->end - text);
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strlen(words[i]) == length && !strncasecmp(text, words[i], length)) {
            cell->word = i > 2 ? NAN : *cell->text == '-' ? -INFINITY : INFINITY;
            return true;
        }
    }
    return false;
}

/* Takes a cell of any kind, and returns where it stops. */
static const char *take_any(struct cells cells, struct cell *cell)
{
    const char *text = cells.next, *stop = text;
    size_t quotes = 0;
    for (; stop < cells.end; quotes += *stop++ == '"')
        if (quotes % 2 == 0 &&
            (cells.separator == ' ' ? is_blank(*stop) : *stop == cells.separator))
            break;
    const char *end = stop;
    while (text < end && (is_blank(*text) || *text == '"'))
        text++;
    while (text < end && (is_blank(end[-1]) || end[-1] == '"'))
        end--;
    const unsigned marks = quotes ? MARK_POINT | MARK_COMMA : cells.marks;
    *cell = (struct cell){.kind = CELL_TEXT, .text = text, .end = end, .word = NAN};
    if (quotes % 2)
        cell->text = cells.next;
    else if (text == end)
        cell->kind = CELL_EMPTY;
    else if (decimal_scan(text, marks, &cell->number) == end)
        cell->kind = CELL_NUMBER;
    else if (is_word(cell))
        cell->kind = CELL_WORD;
    /* In quotes, an integer cannot be half of a pair. */
    if (quotes && cell->number.mark == MARK_NONE)
        cell->number.mark = 0;
    return stop;
}

static inline void move_past(struct cells *cells, const char *stop)
{
    const char *next = stop == cells->end ? NULL : stop + 1;
    if (next && *next <= ' ') {
        next = skip_blanks(next, cells->separator);
        next = next == cells->end && cells->separator == ' ' ? NULL : next;
    }
    cells->next = next;
}

/* The short cut for a cell that is a number and nothing else. */
static inline bool take_number(struct cells *cells, struct decimal *number)
{
    const char *stop = decimal_scan(cells->next, cells->marks, number);
    if (stop && *stop != cells->separator && stop != cells->end) {
        const char *after = skip_blanks(stop, cells->separator);
        if (cells->separator == ' ')
            stop = after > stop ? stop : NULL;
        else
            stop = *after == cells->separator || after == cells->end ? after : NULL;
    }
    if (stop)
        move_past(cells, stop);
    return stop != NULL;
}

bool cells_next(struct cells *cells, struct cell *cell)
{
    if (!cells->next)
        return false;
    cell->kind = CELL_NUMBER;
    cell->text = cells->next;
    if (!take_number(cells, &cell->number))
        move_past(cells, take_any(*cells, cell));
    return true;
}

struct cells cells_start(const struct lines *lines, const struct dialect *dialect)
{
    const char separator = dialect->separator;
    struct cells cells = {
        .next = skip_blanks(lines->text, separator), .end = lines->end, .separator = separator};
    cells.marks = (separator == '.' ? 0 : MARK_POINT) | (separator == ',' ? 0 : MARK_COMMA);
    struct cell cell;
    for (uint64_t i = 0; i < dialect->skipped && cells_next(&cells, &cell); i++)
        continue;
    cells.marks |= dialect->paired ? MARK_COMMA : 0;
    return cells;
}

double cell_number(const struct cell *cell)
{
    return cell->kind == CELL_NUMBER ? decimal_estimate(&cell->number) : NAN;
}

/* In pairs, a separator need not end one. */
static bool may_hurry(const struct cells *cells)
{
    const bool paired = cells->separator == ',' && cells->marks & MARK_COMMA;
    return !paired && cells->next && (is_digit(*cells->next) | (*cells->next == '-'));
}

static struct run run_of(const struct cells *cells, unsigned marks)
{
    const bool comma = cells->separator == '.' || (marks & MARK_COMMA && cells->separator != ',');
    return (struct run){cells->next, cells->end, cells->separator, comma ? ',' : '.'};
}

/* False at the end, and for text. */
static bool take_value(struct cells *cells, float *to)
{
    struct cell cell;
    if (!cells_next(cells, &cell) || cell.kind == CELL_TEXT)
        return false;
    *to = cell.kind == CELL_NUMBER ? decimal_to_float(&cell.number) : cell.word;
    cells->overflows |= cell.kind == CELL_NUMBER && isinf(*to);
    return true;
}

size_t cells_convert(struct cells *cells, unsigned marks, float *to, size_t count)
{
    for (size_t done = 0;; done++) {
        struct run run = run_of(cells, marks);
        const size_t plain = may_hurry(cells) ? plain_convert(&run, to + done, count - done) : 0;
        if (plain)
            move_past(cells, run.next - 1);
        done += plain;
        if (done == count || !take_value(cells, to + done))
            return done;
    }
}

size_t cells_pass_numbers(struct cells *cells, unsigned *marks)
{
    struct run run = run_of(cells, *marks);
    size_t count = may_hurry(cells) ? plain_skim(&run) : 0;
    if (count) {
        if (memchr(cells->next, run.mark, (size_t)(run.next - cells->next)))
            *marks |= run.mark == ',' ? MARK_COMMA : MARK_POINT;
        move_past(cells, run.next - 1);
    }
    for (struct decimal number; cells->next && take_number(cells, &number); count++)
        *marks |= number.mark;
    return count;
}
