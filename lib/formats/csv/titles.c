#include "formats/csv/titles.h"

#include <inttypes.h>
#include <stdio.h>

bool line_is_text(struct document *document, const struct summary *line)
{
    return line->kind == LINE_TEXT ||
           (line->kind == LINE_LABELLED && !line_starts_matrix(document, line));
}

bool line_names_columns(const struct summary *line, const struct summary *row)
{
    const bool trailing = line_ends_empty(line) && line_ends_empty(row) && line->cells > 2;
    return line->texts && line->cells == row->cells &&
           line->empties - trailing == (line->first_kind == CELL_EMPTY);
}

static bool is_damaged_row(const struct summary *line, const struct summary *row)
{
    const uint64_t least = row->cells - line_ends_empty(row);
    return line->cells >= least && line->cells <= row->cells && 2 * line_sure_values(line) > least;
}

/* Whether lines of empty cells beside this one count as blank, in a matrix that has such a row. */
static bool is_title(struct document *document, const struct summary *line,
                     const struct summary *row)
{
    return line->kind == LINE_FRAME_TITLE ||
           (line_is_text(document, line) && !line_names_columns(line, row) &&
            !is_damaged_row(line, row));
}

/* Gives the first line that has more than separators, which is then the next to be read. */
static struct summary skip_empty_rows(struct document *document)
{
    struct summary line;
    while (document_read(document, &line) && line.kind == LINE_EMPTY)
        continue;
    document->lines.next = line.place;
    return line;
}

bool title_follows(struct document *document, const struct summary *row)
{
    const struct spot after = document->lines.next;
    const struct summary below = skip_empty_rows(document);
    if (is_title(document, &below, row))
        return true;
    document->lines.next = after;
    return false;
}

static bool has_label(const struct summary *line)
{
    return line->first_kind == CELL_TEXT && !line->near_misses;
}

/* Whether the line has no label, and more than half of `count` cells start like numbers. */
static bool is_mostly_numeric(const struct summary *line, uint64_t count)
{
    return !line->comment && !has_label(line) &&
           2 * (line_sure_values(line) + line->near_misses) > count;
}

static bool may_be_misspelt_row(const struct summary *line)
{
    return line->kind == LINE_TEXT && line->last_filled > 1 &&
           is_mostly_numeric(line, line->last_filled);
}

static void note_left_out(const struct document *document, const struct summary *line)
{
    report_note(document->lines.report,
                "left out line %" PRIu64 " as a title, since \"%s\" is not a number",
                line_number(line), line->excerpt);
}

/* Takes in the line that was read last, and gives a note if it may be a row written otherwise. */
static void take_title(const struct document *document, struct titles *titles,
                       const struct summary *line)
{
    grid_take_line(&titles->grid, document->lines.text, document->lines.end);
    const char other = (char)(line->kind == LINE_TEXT ? document_other_separator(document) : 0);
    const char quoted[] = {'\'', other, '\'', '\0'};
    if (other)
        report_note(document->lines.report,
                    "left out line %" PRIu64 " as a title, but -separator=%s would make it a row",
                    line_number(line), other == '\t' ? "tab" : quoted);
    else if (may_be_misspelt_row(line) && may_be_misspelt_row(&titles->above) &&
             line->cells == titles->above.cells)
        note_left_out(document, &titles->above);
}

/* Whether a line of empty cells starts a matrix. Any others like it are passed over. */
static bool starts_empty_rows(struct document *document, const struct summary *above,
                              const struct summary *line)
{
    const struct summary below = skip_empty_rows(document);
    if (line_starts_matrix(document, &below))
        return !is_title(document, above, &below);
    return below.kind == LINE_BLANK && !is_title(document, above, line);
}

/* The text right above a matrix may be its first row, damaged. */
static bool check_above(struct document *document, const struct summary *title,
                        const struct summary *row)
{
    if (!line_is_text(document, title))
        return true;
    if (is_damaged_row(title, row)) {
        char remedy[80];
        snprintf(remedy, sizeof remedy, "; if the line is a title, give -skiprows=%" PRIu64,
                 line_number(title));
        return document_refuse_line(document, title, remedy);
    }
    const char *text = title->excerpt + (*title->excerpt == '-');
    const bool only_digits = is_digit(*text) && !text[strspn(text, "0123456789,.' ")];
    const bool has_numbers = line_sure_values(title) && title->first_kind != CELL_TEXT;
    if (title->cells == row->cells &&
        (only_digits || has_numbers || (line_values(title) && title->near_misses)))
        note_left_out(document, title);
    return true;
}

/* MATLAB's display of a matrix takes out a factor, as in "1.0e+03 *", and cuts a wide one up. */
static bool check_matlab_display(const struct lines *lines)
{
    const char *text = skip_blanks(lines->text, ' ');
    if (!strncmp(text, "Columns 1 through ", 18))
        report_note(lines->report,
                    "line %" PRIu64
                    " heads some of a matrix's columns, and each such part is an image; "
                    "MATLAB's writematrix saves it whole",
                    lines->next.lines);
    return strncmp(text, "1.0e", 4) != 0 || lines->end[-1] != '*' ||
           FAIL(lines->report,
                "line %" PRIu64 " is a factor that MATLAB displays; without that line, "
                "the numbers are read, and must be multiplied by it",
                lines->next.lines);
}

/* A line such as "Filter,none,none", which was read last, is a row only above one of its width. */
static bool has_idle_placeholders(struct document *document, const struct summary *line)
{
    if (!line->placeholders || line_sure_values(line))
        return false;
    if (!strncmp(document->lines.text, "---", 3))
        return true;
    const struct spot after = document->lines.next;
    struct summary below;
    document_read(document, &below);
    document->lines.next = after;
    const bool is_alike = below.cells == line->cells || below.last_filled == line->last_filled;
    return !is_alike || line_is_text(document, &below);
}

/* In an ESRI grid, it is the header that says where a row ends. */
static void unwrap_grid(struct document *document, const struct grid_header *grid,
                        const struct summary *row)
{
    struct dialect *dialect = &document->dialect;
    const bool by_blanks = dialect->separator == ' ' || dialect->separator == NO_SEPARATOR;
    if (by_blanks && !dialect->skipped && grid->columns >= 1 && grid->columns <= UINT32_MAX &&
        grid->columns != (double)row->cells) {
        dialect->separator = ' ';
        document->lines.wrapped_from = row->place.at;
        document->lines.wrapped_words = (uint32_t)grid->columns;
    }
}

bool titles_read(struct document *document, struct titles *titles)
{
    *titles = (struct titles){.grid = grid_header_none()};
    for (struct summary line; document_read(document, &line); titles->above = line) {
        if ((line.texts || line.placeholders) && !check_matlab_display(&document->lines))
            return false;
        if (line.texts)
            take_title(document, titles, &line);
        if (has_idle_placeholders(document, &line))
            line.kind = LINE_TEXT;
        if (line_starts_matrix(document, &line) ||
            (line.kind == LINE_EMPTY && starts_empty_rows(document, &titles->above, &line))) {
            document->lines.next = line.place;
            unwrap_grid(document, &titles->grid, &line);
            return check_above(document, &titles->above, &line);
        }
        line.kind = line.kind == LINE_EMPTY ? LINE_BLANK : line.kind;
        titles->any |= line.kind != LINE_BLANK;
        titles->names_frame |= line.kind == LINE_FRAME_TITLE;
    }
    return false;
}

/* No text has control characters, or starts in the middle of a character. DOS ends in a ^Z. */
static bool is_binary(const char *text)
{
    if ((*text & 0xc0) == 0x80 && *text != '\xa9')
        return true;
    while ((*text & 0xff) >= ' ' || *text == '\t' || *text == '\032')
        text++;
    return *text != '\0';
}

static bool is_as_wide(const struct summary *text, const struct summary *row)
{
    return text->last_filled == row->cells ||
           text->last_filled + line_ends_empty(row) == row->cells;
}

/* Whether the text has no label, and enough numbers to be what is left of a row like `row`. */
static bool is_broken_row(const struct summary *text, const struct summary *row)
{
    if (text->comment || has_label(text) || (text->last_filled == 1 && row->cells > 1))
        return false;
    return is_mostly_numeric(text, text->cells - text->empties) ||
           (line_sure_values(text) && is_as_wide(text, row));
}

bool footer_check(struct document *document, const struct titles *titles,
                  const struct summary *text, const struct summary *row)
{
    if (!text->cells || is_damaged_row(text, row) || is_broken_row(text, row) ||
        is_binary(text->excerpt))
        return document_refuse_line(document, text, "");

    /* Text between rows can only head another file, and then this one would have a title too. */
    struct summary below;
    document_read(document, &below);
    if (!titles->any && line_starts_matrix(document, &below))
        return document_refuse_line(document, text, "");
    if (is_as_wide(text, row) && text->culprit && !text->comment &&
        !line_repeats(text, &titles->above))
        note_left_out(document, text);
    return true;
}
