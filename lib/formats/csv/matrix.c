#include "formats/csv/matrix.h"

#include <inttypes.h>
#include <stdio.h>
#include <strings.h>

struct survey {
    struct document *document;
    struct matrix *matrix;
    struct summary previous;
    bool previous_counts;
    uint64_t
        most_width; /* the greatest width that fits all rows so far; the matrix has the least */
};

struct dialect matrix_dialect(const struct document *document, const struct matrix *matrix)
{
    struct dialect dialect = document->dialect;
    dialect.grouping = matrix->grouping;
    dialect.skipped += matrix->label_column;
    return dialect;
}

struct sequence matrix_row(struct document *document, const struct matrix *matrix,
                           const struct summary *line, uint64_t from)
{
    const struct spot next = document->lines.next;
    document->lines.next = line->place;
    const struct cells cells = document_cells(document, from);
    document->lines.next = next;
    return sequence_of_cells(cells, matrix->width > from ? matrix->width - from : 0);
}

static bool starts_with_value(const struct summary *line)
{
    return line->first_kind == CELL_NUMBER || line->first_kind == CELL_WORD;
}

static bool heads_columns(struct document *document, const struct matrix *matrix,
                          const struct summary *line)
{
    if (starts_with_value(line))
        return false;
    const struct sequence row = matrix_row(document, matrix, line, 1);
    return sequence_is_index(&row);
}

bool matrix_has_indexes(struct document *document, const struct matrix *matrix)
{
    const uint64_t names = matrix->texts - (matrix->first.first_kind == CELL_TEXT);
    const bool named = names && names + matrix->placeholders >= matrix->height - 1;
    return (named || sequence_is_index(&matrix->column_past_corner)) &&
           heads_columns(document, matrix, &matrix->first);
}

/* An empty last cell is a value, or only shows that the line ends in a separator. */
static bool fit_width(struct survey *survey, const struct summary *line)
{
    struct matrix *matrix = survey->matrix;
    const uint64_t least = line->cells - (line_ends_empty(line) && line->cells > 1);
    if (least == matrix->width ||
        (line->cells >= matrix->width && line->cells <= survey->most_width)) {
        matrix->width = least > matrix->width ? least : matrix->width;
        survey->most_width = line->cells < survey->most_width ? line->cells : survey->most_width;
        return true;
    }
    const uint64_t above = line_number(line) - 1;
    char remedy[80] = "";
    if (matrix->height == 1)
        snprintf(remedy, sizeof remedy, "; if that is no row, give -skiprows=%" PRIu64, above);
    return FAIL(survey->document->lines.report,
                "line %" PRIu64 " has %" PRIu64 " value%s, but line %" PRIu64 " has %" PRIu64 "%s",
                above + 1, least, plural(least), above, matrix->width, remedy);
}

/*
 * The rows between two milestones are one job of the second pass. They lie further apart in a huge
 * file, so that there are never more than 50,000.
 */
static bool add_milestone(const struct document *document, struct matrix *matrix, uint64_t at)
{
    const struct milestone *all = (const void *)matrix->milestones->data;
    const size_t count = matrix->milestones->size / sizeof *all;
    if (count && at - all[count - 1].at < 64 * KIB + document->lines.size / 50000)
        return true;
    return buffer_append(matrix->milestones, &(struct milestone){matrix->height, at}, sizeof *all);
}

/* Notes which cells are not empty, in a row other than the first. */
static void track_filled(struct matrix *matrix, const struct summary *line)
{
    if (!line->last_filled)
        return;
    if (!matrix->first_filled || line->first_filled < matrix->first_filled)
        matrix->first_filled = line->first_filled;
    if (line->last_filled > matrix->last_filled)
        matrix->last_filled = line->last_filled;
    const bool is_below_values = matrix->first_filled_row || matrix->first.last_filled;
    if (!matrix->first_filled_row)
        matrix->first_filled_row = matrix->height;
    if (!matrix->gap_line && is_below_values && matrix->last_filled_row + 1 < matrix->height)
        matrix->gap_line = line_number(&matrix->first) + matrix->last_filled_row + 1;
    matrix->last_filled_row = matrix->height;
    if (line->last_filled > 1)
        matrix->last_long_row = matrix->height;
}

/* Notes whether the row that was read last is 0, 1, 2..., which may head a second, joined file. */
static void track_counting(struct survey *survey, const struct summary *line)
{
    const struct lines *lines = &survey->document->lines;
    struct matrix *matrix = survey->matrix;
    struct sequence row = {0};
    if (matrix->width > 2 && (line->first_number == 0 || line->first_number == 1))
        row = sequence_of_cells(cells_start(lines->text, lines->end, &survey->document->dialect),
                                matrix->width);
    const bool counts = sequence_counts(&row);
    if (counts && !survey->previous_counts && matrix->height > 1 && !matrix->counting_line)
        matrix->counting_line = line_number(line);
    survey->previous_counts = counts;
}

static bool add_row(struct survey *survey, const struct summary *line)
{
    struct matrix *matrix = survey->matrix;
    if (!fit_width(survey, line) || !add_milestone(survey->document, matrix, line->place.at))
        return false;
    track_counting(survey, line);
    sequence_add(&matrix->column, line->first_number);
    if (matrix->height) {
        sequence_add(&matrix->column_past_corner, line->first_number);
        track_filled(matrix, line);
    }
    if (line->first_kind == CELL_TEXT && !matrix->texts++)
        matrix->first_text = *line;
    matrix->values += starts_with_value(line);
    matrix->placeholders += line->first_kind == CELL_PLACEHOLDER;
    matrix->marks |= line->marks;
    matrix->has_units |= line->units > 0;
    matrix->filled += line->cells - line->empties;
    matrix->height++;
    survey->previous = *line;
    return true;
}

static bool may_be_size(const struct summary *line)
{
    return line->marks == MARK_NONE && line->last_filled == 2 && line_values(line) == 2;
}

/* Whether a row starts the next frame or file, with no title between. */
static bool starts_another(const struct survey *survey, const struct summary *line)
{
    const struct matrix *matrix = survey->matrix;
    if (matrix->size_line && may_be_size(line) && line->cells < matrix->width)
        return true;
    if (line->first_kind == survey->previous.first_kind || matrix->height < 2)
        return false;
    /* FLIR Tools labels only the first row of each frame. A lone row above would be labels. */
    if (line->kind == LINE_LABELLED && !matrix->values && survey->previous.first_kind == CELL_EMPTY)
        return true;
    return line->first_kind == matrix->first.first_kind &&
           heads_columns(survey->document, matrix, line) &&
           matrix_has_indexes(survey->document, matrix);
}

/* Whether the line is a spreadsheet's summary of the rows above, which have no such labels. */
static bool sums_up(const struct matrix *matrix, const struct summary *line)
{
    static const char *const labels[] = {"total", "sum", "mean", "av",   "median",
                                         "min",   "max", "std",  "count"};
    if (line->kind != LINE_LABELLED || !matrix->values)
        return false;
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        if (!strncasecmp(line->excerpt, labels[i], strlen(labels[i])))
            return true;
    return false;
}

/* A label with few values is a row only where the first column holds labels. */
static bool is_footer(const struct survey *survey, const struct summary *line)
{
    const struct matrix *matrix = survey->matrix;
    const bool among_labels =
        (matrix->texts > 1 || !matrix->values) && line->cells >= matrix->width;
    return line_is_text(survey->document, line) && (line->kind == LINE_TEXT || !among_labels);
}

/* Whether the line ends the matrix. If it should not be where it is, that is an error too. */
static bool ends_matrix(const struct survey *survey, const struct summary *line)
{
    struct document *document = survey->document;
    if (line->starts_file || line->kind == LINE_BLANK || line->kind == LINE_FRAME_TITLE)
        return true;
    if (is_footer(survey, line)) {
        footer_check(document, &survey->matrix->titles, line, &survey->previous);
        return true;
    }
    if (!starts_another(survey, line))
        return false;
    if (line_is_text(document, line))
        document_refuse_line(document, line, "");
    return true;
}

/* Reads one more row. If there is none, what follows the matrix is next to be read. */
static bool next_row(const struct survey *survey, struct summary *line)
{
    struct document *document = survey->document;
    const struct matrix *matrix = survey->matrix;
    document_read(document, line);
    if (line->kind == LINE_EMPTY && survey->previous.kind != LINE_EMPTY && !line->starts_file &&
        title_follows(document, &matrix->first))
        return false;
    if (!sums_up(matrix, line) && !ends_matrix(survey, line))
        return true;
    for (; sums_up(matrix, line); document_read(document, line))
        if (line_starts_matrix(document, line))
            report_note(document->lines.report, "left out line %" PRIu64 ", \"%s\", as a summary",
                        line_number(line), line->excerpt);
    document->lines.next = line->place;
    return false;
}

/* Takes the rows from the first, which was read last. */
static bool survey_rows(struct document *document, struct matrix *matrix)
{
    struct survey survey = {.document = document, .matrix = matrix, .most_width = UINT64_MAX};
    struct summary line = matrix->first;
    while (add_row(&survey, &line) && next_row(&survey, &line))
        continue;
    matrix->after = document->lines.next;
    return !document->lines.report->failed;
}

/* Tries the first row as the width and height of the rows below, and keeps quiet if it is not. */
static bool survey_after_size(struct document *document, struct matrix *matrix)
{
    struct matrix rest = *matrix;
    rest.size_line = line_number(&matrix->first);
    document->lines.next = matrix->first.place;
    const struct sequence size = sequence_of_cells(document_cells(document, 0), 2);
    if (!document_read(document, &rest.first) || rest.first.kind != LINE_ROW ||
        rest.first.cells == 2)
        return false;
    struct report *report = document->lines.report, quiet = {.subject = report->subject};
    document->lines.report = &quiet;
    const bool regular = survey_rows(document, &rest);
    document->lines.report = report;
    const double width = (double)rest.width, height = (double)rest.height;
    const bool agrees = (size.first == width && size.last == height) ||
                        (size.first == height && size.last == width);
    if (!regular || width == 2 || !agrees)
        return false;
    *matrix = rest;
    return true;
}

bool matrix_start(const struct document *document, struct pool *pool, struct matrix *matrix)
{
    *matrix = (struct matrix){.after = document->start, .milestones = buffer_new(pool)};
    return matrix->milestones != NULL;
}

bool matrix_find(struct document *document, struct matrix *matrix)
{
    struct buffer *milestones = matrix->milestones;
    const uint64_t number = matrix->number + 1;
    document->lines.next = matrix->after;
    *matrix = (struct matrix){.number = number, .milestones = milestones};
    milestones->size = 0;
    if (!titles_read(document, &matrix->titles) || !document_read(document, &matrix->first))
        return false;
    if (document->options->skiprows == NOT_GIVEN && may_be_size(&matrix->first)) {
        if (survey_after_size(document, matrix))
            return true;
        milestones->size = 0;
        document->lines.next = matrix->first.place;
        document_read(document, &matrix->first);
    }
    return survey_rows(document, matrix);
}
