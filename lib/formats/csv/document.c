/* What depends on the text as a whole. */
#include "formats/csv/matrix.h"

#include <inttypes.h>

static const char usual_separators[] = "\t;, ";

/* A separator splits a line into values, or into values after labels, or not. */
enum fit { FIT_NONE, FIT_LABELLED, FIT_WHOLLY };

static bool has(const struct lines *lines, char c)
{
    return memchr(lines->text, c, (size_t)(lines->end - lines->text)) != NULL;
}

static enum fit fit_of(const struct document *document, char separator)
{
    const struct lines *lines = &document->lines;
    if (!has(lines, separator) && !(separator == ' ' && has(lines, '\t')))
        return FIT_NONE;
    if (separator == document->options->decimal && !has(lines, '"'))
        return FIT_NONE;
    const struct line line = line_describe(lines, &(struct dialect){.separator = separator});
    if (line.comment || line.cells < 2)
        return FIT_NONE;
    if (line.kind == LINE_ROW)
        return FIT_WHOLLY;
    const uint64_t skipped = document->dialect.skipped, labels = skipped ? skipped : 1;
    const bool enough = line.last_filled > labels && (skipped || line.cells > 2);
    return enough && line.last_text <= labels ? FIT_LABELLED : FIT_NONE;
}

/* For the line that was read last; 0 if none fits at least so well. */
static char best_separator(const struct document *document, enum fit least)
{
    char best = 0;
    for (const char *separator = usual_separators; *separator && least <= FIT_WHOLLY; separator++) {
        const enum fit fit = fit_of(document, *separator);
        if (fit >= least) {
            best = *separator;
            least = fit + 1;
        }
    }
    return best;
}

/* That of the last line that has one. Lines are read forwards, in stretches ever further back. */
static char find_separator(struct document *document)
{
    struct lines *lines = &document->lines;
    char found = 0;
    for (uint64_t to = lines->size, length = KIB; !found && to > document->start.at; length *= 2) {
        const uint64_t from = to - document->start.at > length ? to - length : document->start.at;
        lines->next.at = from;
        if (from > document->start.at)
            lines_next(lines);
        while (lines->next.at <= to && lines_next(lines)) {
            const char separator = best_separator(document, FIT_LABELLED);
            if (separator)
                found = separator;
        }
        to = from;
    }
    return (char)(found ? found : NO_SEPARATOR);
}

bool document_start(struct document *document)
{
    const struct csv_input *options = document->options;
    struct lines *lines = &document->lines;
    while (options->skiprows != NOT_GIVEN && lines->next.lines < options->skiprows)
        if (!lines_next(lines))
            break;
    document->start = lines->next;
    document->dialect.skipped = options->skipcolumns == NOT_GIVEN ? 0 : options->skipcolumns;
    document->dialect.paired = options->separator == ',' && options->decimal == ',';
    document->dialect.separator =
        (char)(options->separator ? options->separator : find_separator(document));
    lines->next = document->start;
    return !lines->report->failed;
}

void document_doubt_title(const struct document *document, const struct line *title)
{
    if (document->options->separator)
        return;
    const char other = best_separator(document, FIT_WHOLLY);
    const char *name = other == '\t' ? "tab" : (char[]){'\'', other, '\'', '\0'};
    if (other && other != document->dialect.separator)
        report_note(document->lines.report,
                    "left out line %" PRIu64 " as a title, but -separator=%s would make it a row",
                    line_number(title), name);
}

static uint64_t widest_row(struct document *document)
{
    const struct place place = document->lines.next;
    uint64_t widest = 0;
    document->lines.next = document->start;
    for (struct line line; line_read(&document->lines, &document->dialect, &line);)
        if ((line.kind == LINE_ROW || line.kind == LINE_LABELLED) && line.cells > widest)
            widest = line.cells;
    document->lines.next = place;
    return widest;
}

/* A parameter and its value, perhaps padded with empty cells, is no labelled row. */
bool line_starts_matrix(struct document *document, const struct line *line)
{
    if (line->kind != LINE_LABELLED || line->last_filled < 3)
        return line->kind == LINE_ROW;
    if (!document->widest)
        document->widest = widest_row(document);
    return line->last_filled > document->widest / 2;
}

#define NO_MATRIX "not a text matrix"
#define SEPARATOR_REMEDY "-separator names what lies between values, and -skipcolumns drops labels"

bool document_refuse(struct document *document)
{
    struct lines *lines = &document->lines;
    const char given[] = {document->options->separator, '\0'};
    char start[9] = "";
    for (lines->next = document->start; lines_next(lines);) {
        if (!*start)
            memcpy(start, lines->text,
                   at_most((size_t)(lines->end - lines->text), sizeof start - 1));
        for (const char *separator = *given ? given : usual_separators; *separator; separator++) {
            const struct line line =
                line_describe(lines, &(struct dialect){.separator = *separator});
            if (line.culprit && 2 * line_values(&line) > line.cells)
                return FAIL(lines->report,
                            NO_MATRIX ": line %" PRIu64 " has \"%s\" in cell %" PRIu64
                                      "; " SEPARATOR_REMEDY,
                            lines->next.lines, line.excerpt, line.culprit);
        }
    }
    if (!*start && document->start.lines)
        return FAIL(lines->report, NO_MATRIX ": nothing is left after -skiprows");
    return FAIL(lines->report, NO_MATRIX ": it starts with \"%s\"; " SEPARATOR_REMEDY, start);
}
