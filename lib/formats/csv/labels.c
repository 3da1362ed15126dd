/* Which of a matrix's numbers are no data. It takes evidence to drop any; suspicion gets a note. */
#include "formats/csv/matrix.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* Each test is so written that NaN fails it. */
void sequence_add(struct sequence *sequence, double number)
{
    const double step = number - sequence->last;
    if (sequence->length == 0)
        sequence->first = number;
    if (sequence->length == 1)
        sequence->step = step;
    if (sequence->length) {
        sequence->uneven |=
            !(step != 0 && fabs(step - sequence->step) <= fabs(sequence->step) / 100);
        sequence->not_rising |= !(step > 0);
        sequence->not_falling |= !(step < 0);
    }
    const double expected = (sequence->first == 1) + (double)sequence->length++;
    sequence->miscounts |= !(fabs(number - expected) < 1e-7);
    sequence->last = number;
}

static bool counts(const struct sequence *sequence)
{
    return sequence->length && !sequence->miscounts;
}

static bool is_index(const struct sequence *sequence)
{
    return counts(sequence) || (sequence->length >= 3 && !sequence->uneven);
}

static bool is_suspect(const struct sequence *whole, const struct sequence *rest)
{
    const bool one_way = !rest->not_rising || !rest->not_falling;
    return (whole->length >= 2 && counts(whole)) || (rest->length >= 2 && is_index(rest)) ||
           (rest->length >= 16 && one_way);
}

/* The cells of the next line, from column `from` on. There are none on failure. */
static struct cells next_row(struct document *document, uint64_t from)
{
    if (!lines_next(&document->lines))
        return (struct cells){0};
    struct cells cells = cells_start(&document->lines, &document->dialect);
    for (struct cell cell; from; from--)
        cells_next(&cells, &cell);
    return cells;
}

static struct sequence first_row(struct document *document, const struct matrix *matrix,
                                 uint64_t from)
{
    struct sequence sequence = {0};
    struct cell cell;
    document->lines.next = matrix->first.place;
    struct cells cells = next_row(document, from);
    for (uint64_t x = from; x < matrix->width && cells_next(&cells, &cell); x++) {
        sequence_add(&sequence, cell_number(&cell));
        if (sequence.uneven && sequence.not_rising && sequence.not_falling)
            break;
    }
    return sequence;
}

/* As pandas and Fluke write. */
static bool has_both_indexes(struct document *document, const struct matrix *matrix)
{
    const enum cell_kind corner = matrix->first.first_kind;
    const bool named =
        matrix->height > 1 && matrix->texts - (corner == CELL_TEXT) == matrix->height - 1;
    if ((corner != CELL_EMPTY && corner != CELL_TEXT) ||
        !(named || is_index(&matrix->column_past_corner)))
        return false;
    const struct sequence row = first_row(document, matrix, 1);
    return is_index(&row);
}

/* As R writes: the line of names has nothing for the first column. */
static bool is_unnamed_column(const struct matrix *matrix)
{
    const struct line *names = &matrix->above;
    if ((names->kind != LINE_TEXT && names->kind != LINE_LABELLED) || names->comment)
        return false;
    const uint64_t cells = names->cells - line_ends_empty(names);
    const uint64_t empties = names->empties - line_ends_empty(names);
    if (cells == matrix->width)
        return empties == 1 && names->first_kind == CELL_EMPTY;
    return cells + 1 == matrix->width && !empties && counts(&matrix->column);
}

static bool find_labels(struct document *document, struct matrix *matrix)
{
    const struct csv_input *options = document->options;
    if (options->skipcolumns != NOT_GIVEN)
        return !matrix->texts || refuse_text(document, &matrix->first_text, "");
    matrix->label_row = options->skiprows == NOT_GIVEN && has_both_indexes(document, matrix);
    if (!matrix->label_row && matrix->texts && matrix->values)
        return refuse_text(
            document, &matrix->first_text,
            ", though others in its column are; -skiprows and -skipcolumns leave out labels");
    matrix->label_column = matrix->label_row || matrix->texts || is_unnamed_column(matrix);
    return true;
}

static void note_dropped(struct report *report, const struct matrix *matrix)
{
    char size[64] = "", row[64] = "";
    const bool column = matrix->label_column && (matrix->values || matrix->label_row);
    if (matrix->size_line)
        snprintf(size, sizeof size, "the size in line %" PRIu64, matrix->size_line);
    if (matrix->label_row)
        snprintf(row, sizeof row, "the column labels in line %" PRIu64 " and ",
                 line_number(&matrix->first));
    if (*size || column)
        report_note(report, "left out %s%s%s%s; -skiprows and -skipcolumns overrule that", size,
                    *size && column ? " and " : "", row,
                    column ? "the row labels in column 1" : "");
}

static void note_suspect_row(struct document *document, const struct matrix *matrix, bool is_first)
{
    const struct sequence whole = first_row(document, matrix, matrix->label_column);
    const struct sequence rest = first_row(document, matrix, matrix->label_column + 1U);
    const uint64_t line = line_number(&matrix->first);
    char remedy[64] = "";
    if (is_first)
        snprintf(remedy, sizeof remedy, "-skiprows=%" PRIu64 " leaves it out, ", line);
    if (is_suspect(&whole, &rest))
        report_note(document->lines.report,
                    "line %" PRIu64
                    " looks like column numbers or coordinates; %s-skiprows=%" PRIu64
                    " says it is data",
                    line, remedy, is_first ? matrix->size_line : 0);
}

static void note_suspects(struct document *document, const struct matrix *matrix, bool is_first)
{
    struct report *report = document->lines.report;
    const bool rows = document->options->skiprows == NOT_GIVEN && !matrix->label_row;
    const bool columns = document->options->skipcolumns == NOT_GIVEN && !matrix->label_column;
    const uint64_t line = line_number(&matrix->first);
    if (rows)
        note_suspect_row(document, matrix, is_first);
    if (columns && is_suspect(&matrix->column, &matrix->column_past_corner))
        report_note(report, "column 1 looks like row numbers or coordinates; -skipcolumns=1 leaves "
                            "it out, -skipcolumns=0 says it is data");
    if (rows && columns && matrix->first.first_kind == CELL_EMPTY && matrix->empties == 1)
        report_note(report,
                    "the empty corner in line %" PRIu64 " is taken as NaN; if it heads labels, "
                    "-skiprows=%" PRIu64 " -skipcolumns=1 leaves them out",
                    line, line);
}

/* What speaks for the matrix's integers being the halves of numbers with a decimal comma. */
struct pairs {
    uint64_t zero_line; /* the first where a fraction would start with a 0 that is not all of it */
    bool any_length;    /* not all have a fraction of one digit after a whole part of more */
};

static bool could_be_pair(const struct cell pair[2], uint64_t line, struct pairs *pairs)
{
    if (pair[0].kind != CELL_NUMBER || pair[1].kind != CELL_NUMBER)
        return false;
    const struct decimal *whole = &pair[0].number, *fraction = &pair[1].number;
    if (fraction->digits != pair[1].text || (whole->count > 1 && *whole->digits == '0'))
        return false;
    if (fraction->count > 1 && *fraction->digits == '0' && !pairs->zero_line)
        pairs->zero_line = line;
    pairs->any_length |= fraction->count > 1 || whole->count == 1;
    return true;
}

#define PAIRS_REMEDY "give -separator=, -decimal=, for decimal commas, or -decimal=. for integers"

static bool check_pairs(struct document *document, const struct matrix *matrix)
{
    struct lines *lines = &document->lines;
    const uint64_t width = matrix->width - matrix->label_column;
    if (document->dialect.separator != ',' || document->options->decimal || width % 2 ||
        matrix->point_line || matrix->comma_line)
        return true;
    struct pairs pairs = {0};
    struct cell pair[2];
    lines->next = matrix->first.place;
    for (uint64_t y = 0; y < matrix->height; y++) {
        struct cells cells = next_row(document, matrix->label_column);
        for (uint64_t x = 0; x < width && y >= matrix->label_row; x += 2)
            if (!cells_next(&cells, &pair[0]) || !cells_next(&cells, &pair[1]) ||
                !could_be_pair(pair, lines->next.lines, &pairs))
                return true;
    }
    if (pairs.zero_line)
        return FAIL(lines->report,
                    "line %" PRIu64 " has a leading zero after a comma, as in 23,05; " PAIRS_REMEDY,
                    pairs.zero_line);
    if (width == 2 || !pairs.any_length)
        report_note(lines->report, "every second comma may be a decimal mark; " PAIRS_REMEDY);
    return true;
}

bool matrix_judge(struct document *document, struct matrix *matrix, bool is_first)
{
    if (!find_labels(document, matrix) || !check_pairs(document, matrix))
        return false;
    note_dropped(document->lines.report, matrix);
    note_suspects(document, matrix, is_first);
    return !document->lines.report->failed;
}
