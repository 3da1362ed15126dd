/* Where a matrix starts and ends, and whether its rows agree. */
#include "formats/csv/matrix.h"

#include <inttypes.h>
#include <stdio.h>

static bool next_line(struct document *document, struct line *line)
{
    return line_read(&document->lines, &document->dialect, line);
}

bool refuse_text(const struct document *document, const struct line *line, const char *remedy)
{
    if (!line->culprit)
        return FAIL(document->lines.report, "line %" PRIu64 " %s%s", line_number(line),
                    line->comment ? "is a comment" : "has nothing after -skipcolumns", remedy);
    return FAIL(document->lines.report,
                "line %" PRIu64 ", cell %" PRIu64 ": \"%s\" is not a number%s", line_number(line),
                line->culprit + document->dialect.skipped, line->excerpt, remedy);
}

static bool is_text(struct document *document, const struct line *line)
{
    return line->kind == LINE_TEXT ||
           (line->kind == LINE_LABELLED && !line_starts_matrix(document, line));
}

static bool labels_columns(const struct line *line, const struct line *row)
{
    const bool trailing = line_ends_empty(line) && line_ends_empty(row) && line->cells > 2;
    return line->cells == row->cells &&
           line->empties - trailing == (line->first_kind == CELL_EMPTY);
}

static bool is_damaged_row(const struct line *line, const struct line *row)
{
    const uint64_t least = row->cells - line_ends_empty(row);
    return line->cells >= least && line->cells <= row->cells && 2 * line_values(line) > least;
}

/* Whether empty rows beside the line are blank, in a matrix that has such a row. */
static bool is_title(struct document *document, const struct line *line, const struct line *row)
{
    return line->kind == LINE_FRAME_TITLE ||
           (is_text(document, line) && !labels_columns(line, row) && !is_damaged_row(line, row));
}

/* Gives the first line that is no empty row, which is then the next to be read. */
static struct line skip_empty_rows(struct document *document)
{
    struct line line;
    while (next_line(document, &line) && line.kind == LINE_EMPTY)
        continue;
    document->lines.next = line.place;
    return line;
}

static bool find_first_row(struct document *document, struct line *above, struct line *line)
{
    for (*above = (struct line){.kind = LINE_BLANK}; next_line(document, line); *above = *line) {
        if (line->kind == LINE_TEXT)
            document_doubt_title(document, line);
        if (line_starts_matrix(document, line))
            return true;
        if (line->kind != LINE_EMPTY)
            continue;
        const struct line below = skip_empty_rows(document);
        const bool row_follows = line_starts_matrix(document, &below);
        if ((row_follows || below.kind == LINE_BLANK) &&
            !is_title(document, above, row_follows ? &below : line))
            return true;
        line->kind = LINE_BLANK;
    }
    return false;
}

/* The width is the first row's count of cells, or one less. Each is tried until the end. */
struct survey {
    struct document *document;
    struct matrix *matrix;
    struct line previous;
    uint64_t cells;
    bool any_shorter, any_ends_filled;
    struct misfit {
        uint64_t line, values;
    } misfits[2];
};

static void try_widths(struct survey *survey, const struct line *line)
{
    const uint64_t cells = survey->matrix->first.cells;
    const bool ends_empty = line_ends_empty(line);
    for (size_t less = 0; less < 2; less++) {
        const uint64_t width = cells - less;
        const bool spare = ends_empty && (less || line->cells > width);
        const bool fits = line->cells == width || (ends_empty && line->cells == width + 1);
        if (!fits && !survey->misfits[less].line)
            survey->misfits[less] = (struct misfit){line_number(line), line->cells - spare};
    }
    survey->any_shorter |= line->cells < cells;
    survey->any_ends_filled |= !ends_empty;
    survey->cells += line->cells;
}

static bool settle_width(const struct survey *survey)
{
    struct matrix *matrix = survey->matrix;
    const bool less = line_ends_empty(&matrix->first) && matrix->first.cells > 1 &&
                      (survey->any_shorter || !survey->any_ends_filled);
    const struct misfit *misfit = &survey->misfits[less];
    matrix->width = matrix->first.cells - less;
    matrix->empties -= survey->cells - matrix->width * matrix->height;
    if (!misfit->line)
        return true;
    char remedy[80] = "";
    if (misfit->line == line_number(&matrix->first) + 1)
        snprintf(remedy, sizeof remedy, "; if that is no row, give -skiprows=%" PRIu64,
                 misfit->line - 1);
    return FAIL(survey->document->lines.report,
                "line %" PRIu64 " has %" PRIu64 " value%s, but line %" PRIu64 " has %" PRIu64 "%s",
                misfit->line, misfit->values, plural(misfit->values), misfit->line - 1,
                matrix->width, remedy);
}

static bool check_marks(const struct document *document, struct matrix *matrix,
                        const struct line *line)
{
    struct report *report = document->lines.report;
    const uint64_t number = line_number(line);
    const char wanted = document->options->decimal;
    if (line->marks & MARK_POINT && !matrix->point_line)
        matrix->point_line = number;
    if (line->marks & MARK_COMMA && !matrix->comma_line)
        matrix->comma_line = number;
    if (wanted && (wanted == '.' ? matrix->comma_line : matrix->point_line))
        return FAIL(report, "line %" PRIu64 " has a decimal %s, against -decimal=%c", number,
                    wanted == '.' ? "comma" : "point", wanted);
    if (matrix->point_line && matrix->comma_line)
        return FAIL(report,
                    "line %" PRIu64 " has a decimal comma, and line %" PRIu64
                    " a decimal point; thousands separators cannot be read",
                    matrix->comma_line, matrix->point_line);
    if (document->dialect.paired && line->marks & MARK_NONE)
        return FAIL(report,
                    "line %" PRIu64 " has a whole part with no fraction, but -separator=, "
                    "-decimal=, takes cells in pairs",
                    number);
    return true;
}

/* Near enough for a block of pixels to start cheaply, and few enough to take little memory. */
static bool add_milestone(const struct document *document, struct matrix *matrix, uint64_t at)
{
    const struct milestone *all = (const void *)matrix->milestones->data;
    const size_t count = matrix->milestones->size / sizeof *all;
    if (count && at - all[count - 1].at < 4 * KIB + document->lines.size / 50000)
        return true;
    return buffer_append(matrix->milestones, &(struct milestone){matrix->height, at}, sizeof *all);
}

static bool add_row(struct survey *survey, const struct line *line)
{
    struct matrix *matrix = survey->matrix;
    if (!check_marks(survey->document, matrix, line) ||
        !add_milestone(survey->document, matrix, line->place.at))
        return false;
    try_widths(survey, line);
    sequence_add(&matrix->column, line->first_number);
    if (matrix->height++)
        sequence_add(&matrix->column_past_corner, line->first_number);
    if (line->first_kind == CELL_TEXT && !matrix->texts++)
        matrix->first_text = *line;
    matrix->values += line->first_kind == CELL_NUMBER || line->first_kind == CELL_WORD;
    matrix->empties += line->empties;
    survey->previous = *line;
    return line_ends_empty(&matrix->first) || !survey->misfits[0].line;
}

/* Whether the line is one more row. If it is not, what follows the matrix is next to be read. */
static bool goes_on(struct survey *survey, const struct line *line)
{
    struct document *document = survey->document;
    const struct matrix *matrix = survey->matrix;
    if (line->kind == LINE_EMPTY && survey->previous.kind != LINE_EMPTY) {
        const struct place after = document->lines.next;
        const struct line below = skip_empty_rows(document);
        if (is_title(document, &below, &matrix->first))
            return false;
        document->lines.next = after;
    }
    /* FLIR Tools labels only the first row of each frame. A lone row above would be labels. */
    const bool new_frame = line->kind == LINE_LABELLED && matrix->height > 1 && !matrix->values &&
                           survey->previous.first_kind == CELL_EMPTY;
    if (line->kind == LINE_TEXT || (new_frame && is_text(document, line)))
        return refuse_text(document, line, "");
    if (!new_frame && line->kind != LINE_BLANK && line->kind != LINE_FRAME_TITLE)
        return true;
    document->lines.next = line->place;
    return false;
}

/* Takes the rows from the next line on. */
static bool survey_rows(struct document *document, struct matrix *matrix)
{
    struct survey survey = {.document = document, .matrix = matrix};
    next_line(document, &matrix->first);
    struct line line = matrix->first;
    while (add_row(&survey, &line) && next_line(document, &line) && goes_on(&survey, &line))
        continue;
    return !document->lines.report->failed && settle_width(&survey);
}

/* Tries the line as the width and height of the rows below it, and keeps quiet if it is not. */
static bool survey_after_size(struct document *document, struct matrix *matrix,
                              const struct line *line)
{
    struct line below;
    struct cell first, second;
    if (document->options->skiprows != NOT_GIVEN || line->marks != MARK_NONE ||
        line->last_filled != 2 || !lines_next(&document->lines))
        return false;
    struct cells cells = cells_start(&document->lines, &document->dialect);
    if (!cells_next(&cells, &first) || !cells_next(&cells, &second))
        return false;
    const double a = cell_number(&first), b = cell_number(&second);
    if (!next_line(document, &below) || below.kind != LINE_ROW || below.cells == 2)
        return false;
    struct report *report = document->lines.report, quiet = {0};
    struct matrix rest = {.milestones = matrix->milestones, .size_line = line_number(line)};
    document->lines.next = below.place;
    document->lines.report = &quiet;
    const bool regular = survey_rows(document, &rest);
    document->lines.report = report;
    const double width = (double)rest.width, height = (double)rest.height;
    if (!regular || width == 2 || !((a == width && b == height) || (a == height && b == width)))
        return false;
    *matrix = rest;
    return true;
}

/* The text right above a matrix may be its first row, damaged. */
static bool check_title(const struct document *document, const struct line *title,
                        const struct line *row)
{
    char remedy[80];
    snprintf(remedy, sizeof remedy, "; if the line is a title, give -skiprows=%" PRIu64,
             line_number(title));
    if (is_damaged_row(title, row))
        return refuse_text(document, title, remedy);
    const char *text = title->excerpt + (*title->excerpt == '-');
    const bool numeric =
        is_digit(*text) && (line_values(title) || !text[strspn(text, "0123456789,.' ")]);
    if (numeric && title->cells == row->cells)
        report_note(document->lines.report,
                    "left out line %" PRIu64 " as a title, since \"%s\" is not a number",
                    line_number(title), title->excerpt);
    return true;
}

bool matrix_find(struct document *document, struct pool *pool, struct matrix *matrix)
{
    struct line line;
    *matrix = (struct matrix){.milestones = buffer_new(pool)};
    if (!matrix->milestones || !find_first_row(document, &matrix->above, &line))
        return false;
    if (is_text(document, &matrix->above) && !check_title(document, &matrix->above, &line))
        return false;
    document->lines.next = line.place;
    if (survey_after_size(document, matrix, &line))
        return true;
    document->lines.next = line.place;
    matrix->milestones->size = 0;
    return survey_rows(document, matrix);
}
