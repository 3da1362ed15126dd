#include "formats/csv/numbers.h"

#include <inttypes.h>
#include <stdio.h>

/* Goes through the cells of a matrix that are no labels. */
struct walk {
    struct document *document;
    const struct matrix *matrix;
    struct dialect dialect;
    struct cells cells;
    uint64_t x, y;
    uint64_t line; /* of the cell */
    struct cell cell;
};

static struct walk walk_start(struct document *document, const struct matrix *matrix)
{
    struct walk walk = {.document = document, .matrix = matrix, .x = matrix->width};
    walk.dialect = matrix_dialect(document, matrix);
    document->lines.next = matrix->first.place;
    if (matrix->label_row)
        walk.y = lines_next(&document->lines);
    return walk;
}

static bool walk_next(struct walk *walk)
{
    struct lines *lines = &walk->document->lines;
    if (walk->x == walk->matrix->width) {
        if (walk->y++ == walk->matrix->height || !lines_next(lines))
            return false;
        walk->cells = cells_start(lines->text, lines->end, &walk->dialect);
        walk->x = walk->matrix->label_column;
        walk->line = lines->next.lines;
    }
    walk->x++;
    return cells_next(&walk->cells, &walk->cell);
}

static bool next_number(struct walk *walk)
{
    while (walk_next(walk))
        if (walk->cell.kind == CELL_NUMBER)
            return true;
    return false;
}

static int text_length(const struct cell *cell)
{
    return (int)at_most((size_t)(cell->end - cell->text), 40);
}

/* Beside 1.5k, a bare 300 would be read a thousand times too large. */
static bool check_units(struct document *document, const struct matrix *matrix)
{
    struct report *report = document->lines.report;
    const char *unit = document->dialect.unit;
    for (struct walk walk = walk_start(document, matrix); next_number(&walk);)
        if (!walk.cell.has_unit && cell_number(&walk.cell) != 0)
            return FAIL(report, "line %" PRIu64 " has %.*s, without the \"%s\" of other cells",
                        walk.line, text_length(&walk.cell), walk.cell.text, unit);
    if (!strcmp(unit, "%"))
        report_note(report, "percentages are read as written: 50%% is 50, not 0.5");
    return true;
}

static bool check_fractions(struct document *document, const struct matrix *matrix)
{
    for (struct walk walk = walk_start(document, matrix); next_number(&walk);)
        if (walk.cell.number.mark == MARK_NONE && !walk.cell.quoted)
            return FAIL(document->lines.report,
                        "line %" PRIu64 " has a whole part with no fraction, but -separator=, "
                        "-decimal=, takes cells in pairs",
                        walk.line);
    return true;
}

#define PAIRS_REMEDY "give -separator=, -decimal=, for decimal commas, or -decimal=. for integers"

static bool has_leading_zero(const struct decimal *number)
{
    return number->count > 1 && *number->digits == '0';
}

/* Integers between commas may be the halves of numbers with a decimal comma. */
static bool check_pairs(struct document *document, const struct matrix *matrix)
{
    const uint64_t width = matrix->width - matrix->label_column;
    uint64_t zero_line = 0;  /* the first where a fraction would be such as 05 */
    bool any_length = false; /* not all would have one digit after the comma, and more before it */
    bool is_fraction = false;
    if (width % 2)
        return true;
    for (struct walk walk = walk_start(document, matrix); walk_next(&walk);) {
        const struct decimal *number = &walk.cell.number;
        if (walk.cell.kind != CELL_NUMBER ||
            (is_fraction ? number->digits != walk.cell.text : has_leading_zero(number)))
            return true;
        if (has_leading_zero(number) && !zero_line)
            zero_line = walk.line;
        any_length |= is_fraction == (number->count > 1);
        is_fraction = !is_fraction;
    }
    struct report *report = document->lines.report;
    if (zero_line)
        return FAIL(report,
                    "line %" PRIu64 " has a leading zero after a comma, as in 23,05; " PAIRS_REMEDY,
                    zero_line);
    if (width == 2 || !any_length)
        report_note(report, "every second comma may be a decimal mark; " PAIRS_REMEDY);
    return true;
}

/* Whether its mark could as well part thousands, as in 1,234. */
static bool may_be_grouped(const struct decimal *number)
{
    const char *digits = number->digits;
    return number->count >= 4 && number->count <= 6 && *digits != '0' &&
           !is_digit(digits[number->count - 3]) && (digits[number->count + 1] | 0x20) != 'e';
}

/* What the numbers show of one mark. A line's number is 0 if there is none. */
struct evidence {
    uint64_t first_line, sure_line; /* where it is used; where it can only be the decimal mark */
    char example[16];               /* from the first line */
};

struct marks {
    struct evidence point, comma;
    bool integers, groups;
};

/* With one mark only, a sure use of it settles all, and so do a thousand doubtful ones. */
static struct marks weigh_marks(struct document *document, const struct matrix *matrix, bool both)
{
    struct marks marks = {0};
    uint64_t count = 0;
    for (struct walk walk = walk_start(document, matrix); next_number(&walk);) {
        const struct decimal *number = &walk.cell.number;
        const bool grouped = number->mark & MARK_GROUPED;
        marks.groups |= grouped;
        marks.integers |= number->mark == MARK_NONE;
        if (number->mark & MARK_NONE)
            continue;
        struct evidence *mark = number->mark & MARK_POINT ? &marks.point : &marks.comma;
        if (!mark->first_line) {
            mark->first_line = walk.line;
            snprintf(mark->example, sizeof mark->example, "%.*s", text_length(&walk.cell),
                     walk.cell.text);
        }
        if (!mark->sure_line && (grouped || !may_be_grouped(number)))
            mark->sure_line = walk.line;
        if (!both && (mark->sure_line || ++count == 1000))
            break;
    }
    return marks;
}

/* The matrix has only this mark, so it is the decimal one. */
static void doubt_lone_mark(struct document *document, const struct matrix *matrix, char mark)
{
    const char separator = document->dialect.separator;
    if (mark == '.' && separator != ';' && separator != '\t')
        return;
    const struct marks marks = weigh_marks(document, matrix, false);
    const struct evidence *evidence = mark == '.' ? &marks.point : &marks.comma;
    const bool is_usual = mark == '.' || separator == ';';
    if (evidence->first_line && !evidence->sure_line && (marks.integers || !is_usual))
        report_note(document->lines.report,
                    "line %" PRIu64 " has %s, which is read with a decimal %s; -decimal=%c reads "
                    "it as thousands, and -decimal=%c says it is right",
                    evidence->first_line, evidence->example, mark == '.' ? "point" : "comma",
                    mark == '.' ? ',' : '.', mark);
}

/* The matrix has both marks, or the one that -decimal excludes. Returns the decimal one, or 0. */
static char choose_mark(struct document *document, const struct matrix *matrix)
{
    struct report *report = document->lines.report;
    const struct marks marks = weigh_marks(document, matrix, true);
    const char wanted = document->options->decimal;
    const bool is_comma = wanted ? wanted == ',' : marks.comma.sure_line || !marks.point.first_line;
    const struct evidence *own = is_comma ? &marks.comma : &marks.point;
    const struct evidence *other = is_comma ? &marks.point : &marks.comma;
    if (wanted && other->sure_line)
        return FAIL(report, "line %" PRIu64 " has a decimal %s, against -decimal=%c",
                    other->sure_line, is_comma ? "point" : "comma", wanted);
    if (!wanted && other->first_line && (other->sure_line || !own->sure_line))
        return FAIL(report,
                    "line %" PRIu64 " has a decimal comma, and line %" PRIu64
                    " a decimal point; if one parts thousands, -decimal names the other",
                    marks.comma.sure_line ? marks.comma.sure_line : marks.comma.first_line,
                    marks.point.sure_line ? marks.point.sure_line : marks.point.first_line);
    if (!wanted && other->first_line && !marks.groups)
        report_note(report,
                    "line %" PRIu64 " has %s, which is read as thousands, since line %" PRIu64
                    " has a decimal %s; -decimal=%c says so",
                    other->first_line, other->example, own->sure_line, is_comma ? "comma" : "point",
                    is_comma ? ',' : '.');
    return is_comma ? ',' : '.';
}

bool numbers_settle(struct document *document, struct matrix *matrix)
{
    const struct dialect *dialect = &document->dialect;
    const char wanted = document->options->decimal;
    const bool point = matrix->marks & MARK_POINT || wanted == '.';
    const bool comma = matrix->marks & MARK_COMMA || wanted == ',';
    if (matrix->has_units && !check_units(document, matrix))
        return false;
    if (dialect->paired && matrix->marks & MARK_NONE && !check_fractions(document, matrix))
        return false;
    if (!point && !comma)
        return dialect->separator != ',' || check_pairs(document, matrix);
    char mark = comma ? ',' : '.';
    if (point && comma)
        mark = choose_mark(document, matrix);
    else if (!wanted)
        doubt_lone_mark(document, matrix, mark);
    matrix->grouping = mark == ',' ? MARK_POINT : MARK_COMMA;
    return !document->lines.report->failed;
}

bool numbers_exceed_floats(struct document *document, const struct matrix *matrix)
{
    for (struct walk walk = walk_start(document, matrix); next_number(&walk);)
        if (decimal_exceeds_float(&walk.cell.number))
            return true;
    return false;
}
