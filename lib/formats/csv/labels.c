#include "formats/csv/labels.h"

#include "reading/format.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* As R writes: the line of names has nothing for the first column. */
static bool is_unnamed_column(const struct matrix *matrix)
{
    const struct summary *names = &matrix->titles.above;
    if ((names->kind != LINE_TEXT && names->kind != LINE_LABELLED) || names->comment)
        return false;
    const uint64_t cells = names->cells - line_ends_empty(names);
    const uint64_t empties = names->empties - line_ends_empty(names);
    if (cells == matrix->width)
        return empties == 1 && names->first_kind == CELL_EMPTY;
    return cells + 1 == matrix->width && !empties && sequence_counts(&matrix->column);
}

bool labels_find(struct document *document, struct matrix *matrix)
{
    const struct csv_input *options = document->options;
    if (options->skipcolumns != NOT_GIVEN)
        return !matrix->texts || document_refuse_line(document, &matrix->first_text, "");
    matrix->label_row = options->skiprows == NOT_GIVEN && matrix_has_indexes(document, matrix);
    if (!matrix->label_row && matrix->texts && matrix->values)
        return document_refuse_line(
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

static bool is_suspect(const struct sequence *whole, const struct sequence *past_corner)
{
    const bool one_way = !past_corner->not_rising || !past_corner->not_falling;
    return (whole->length >= 2 && sequence_counts(whole)) ||
           (past_corner->length >= 2 && sequence_is_index(past_corner)) ||
           (past_corner->length >= 16 && one_way);
}

static void note_suspect_row(struct document *document, const struct matrix *matrix)
{
    const struct summary *first = &matrix->first;
    const struct sequence whole = matrix_row(document, matrix, first, matrix->label_column);
    const struct sequence rest = matrix_row(document, matrix, first, matrix->label_column + 1U);
    const bool is_first = matrix->number == 1;
    char remedy[64] = "";
    if (is_first)
        snprintf(remedy, sizeof remedy, "-skiprows=%" PRIu64 " leaves it out, ",
                 line_number(first));
    if (is_suspect(&whole, &rest))
        report_note(document->lines.report,
                    "line %" PRIu64
                    " looks like column numbers or coordinates; %s-skiprows=%" PRIu64
                    " says it is data",
                    line_number(first), remedy, is_first ? matrix->size_line : 0);
}

/* Column numbers at the top, skipped or not, and again further down. */
static void note_repeated_numbers(struct document *document, const struct matrix *matrix)
{
    const uint32_t skiprows = document->options->skiprows;
    if (!matrix->counting_line || !skiprows)
        return;
    const struct sequence top = matrix_row(document, matrix, &matrix->first, 0);
    if (skiprows != NOT_GIVEN || sequence_counts(&top))
        report_note(document->lines.report,
                    "line %" PRIu64 " looks like the column numbers of another file, but is taken "
                    "as a row; name the files one by one",
                    matrix->counting_line);
}

/* An XYZ grid lists points: x steps along while y stays, and then starts again with the next y. */
static bool lists_points(struct document *document, const struct matrix *matrix)
{
    if (matrix->width != 3 || matrix->height < 4)
        return false;
    struct sequence first_run = {0};
    document->lines.next = matrix->first.place;
    const struct sequence start = sequence_of_cells(document_cells(document, 0), 2);
    struct sequence point = start;
    while (point.last == start.last && first_run.length < matrix->height / 2) {
        sequence_add(&first_run, point.first);
        point = sequence_of_cells(document_cells(document, 0), 2);
    }
    const struct sequence next = sequence_of_cells(document_cells(document, 0), 2);
    return first_run.length > 1 && !first_run.uneven && matrix->height % first_run.length == 0 &&
           point.first == start.first && next.last == point.last &&
           next.first - point.first == first_run.step;
}

static void note_suspects(struct document *document, const struct matrix *matrix)
{
    struct report *report = document->lines.report;
    const bool rows = document->options->skiprows == NOT_GIVEN && !matrix->label_row;
    const bool columns = document->options->skipcolumns == NOT_GIVEN && !matrix->label_column;
    const uint64_t line = line_number(&matrix->first);
    if (rows)
        note_suspect_row(document, matrix);
    if (rows && matrix->first.placeholders == matrix->width &&
        line_names_columns(&matrix->titles.above, &matrix->first))
        report_note(report,
                    "line %" PRIu64 " is taken as a row of NaN; if it is for the columns' units, "
                    "-skiprows=%" PRIu64 " leaves it out",
                    line, line);
    note_repeated_numbers(document, matrix);
    if (columns && lists_points(document, matrix))
        report_note(report,
                    "the lines look like the x, y and z of a grid's points, but are read as "
                    "rows; gdal_translate in.xyz out.tif makes the grid");
    if (columns && is_suspect(&matrix->column, &matrix->column_past_corner))
        report_note(report, "column 1 looks like row numbers or coordinates; -skipcolumns=1 leaves "
                            "it out, -skipcolumns=0 says it is data");
    if (rows && columns && matrix->first.first_kind == CELL_EMPTY &&
        matrix->filled + 1 == matrix->width * matrix->height)
        report_note(report,
                    "the empty corner in line %" PRIu64 " is taken as NaN; if it heads labels, "
                    "-skiprows=%" PRIu64 " -skipcolumns=1 leaves them out",
                    line, line);
}

/* A spreadsheet saves the empty cells around its data. */
static void note_margins(struct report *report, const struct matrix *matrix)
{
    const struct summary *first = &matrix->first;
    uint64_t left = matrix->first_filled, right = matrix->last_filled, top = 0;
    if (!matrix->label_row && first->last_filled) {
        left = left && left < first->first_filled ? left : first->first_filled;
        right = right > first->last_filled ? right : first->last_filled;
    } else if (!matrix->label_row) {
        top = matrix->first_filled_row;
    }
    const uint64_t bottom = matrix->label_column ? matrix->last_long_row : matrix->last_filled_row;
    const bool has_margin = left > 1 || top || right < matrix->width || bottom + 1 < matrix->height;
    if (has_margin && right > matrix->label_column)
        report_note(report,
                    "rows or columns at the edge have only empty cells, which are NaN; %s "
                    "-left=%" PRIu64 " -top=%" PRIu64 " -right=%" PRIu64 " -bottom=%" PRIu64
                    " leaves them out",
                    TOOL("pfmcut"), matrix->label_column ? 0 : left - 1, top,
                    right - 1 - matrix->label_column, bottom - matrix->label_row);
}

static void note_empty_cells(struct report *report, const struct matrix *matrix)
{
    const struct summary *first = &matrix->first, *names = &matrix->titles.above;
    note_margins(report, matrix);
    if (matrix->gap_line && matrix->width > 1)
        report_note(report,
                    "line %" PRIu64 " has only empty cells, and is a row of NaN; to part two "
                    "images, a line must be blank",
                    matrix->gap_line);
    const bool names_more = names->cells == matrix->width + 1 && !line_ends_empty(names);
    if (names_more && line_names_columns(names, first))
        report_note(report,
                    "left out column %" PRIu64 ", which has a name in line %" PRIu64
                    " but only empty cells; write nan in one to keep it",
                    names->cells, line_number(names));
}

/* Whether no row comes after the matrix. */
static bool is_last(struct document *document, struct spot after)
{
    document->lines.next = after;
    for (struct summary line; document_read(document, &line);)
        if (line_starts_matrix(document, &line))
            return false;
    return true;
}

/* Frames are of one size and headed alike, and if nothing heads them, there are more than two. */
void labels_note_split(struct document *document, const struct matrix *matrix,
                       const struct matrix *before)
{
    const struct titles *titles = &matrix->titles;
    const bool same_title =
        titles->any && before->titles.any &&
        (matrix->height == before->height || line_repeats(&titles->above, &before->titles.above));
    const bool is_headed = same_title || titles->names_frame || matrix->first.starts_file ||
                           matrix->label_row || matrix->size_line || matrix->texts == 1;
    if (matrix->width != before->width || is_headed)
        return;
    const bool had_names =
        before->label_row || line_names_columns(&before->titles.above, &before->first);
    if (had_names || matrix->height != before->height || matrix->height == 1 ||
        (matrix->number == 2 && !titles->any && is_last(document, matrix->after)))
        report_note(document->lines.report,
                    "line %" PRIu64 " splits the rows into images of %" PRIu64 " and %" PRIu64
                    "; if they are one image, delete what lies between",
                    line_number(&before->first) + before->height,
                    before->height - before->label_row, matrix->height);
}

void labels_note(struct document *document, const struct matrix *matrix,
                 const struct matrix *before)
{
    note_dropped(document->lines.report, matrix);
    /* Among many frames of one size, some row or column would look like an index by chance. */
    const bool is_like_before = matrix->width == before->width && matrix->height == before->height;
    /* A grid's header has settled what its rows and columns are. */
    if (!is_like_before && isnan(matrix->titles.grid.columns))
        note_suspects(document, matrix);
    note_empty_cells(document->lines.report, matrix);
}
