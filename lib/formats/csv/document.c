#include "formats/csv/document.h"

#include <ctype.h>
#include <inttypes.h>

/* A separator splits a line into values, or into values after labels, or not. */
enum fit { FIT_NONE, FIT_LABELLED, FIT_WHOLLY };

static bool has(const struct lines *lines, char c)
{
    return memchr(lines->text, c, (size_t)(lines->end - lines->text)) != NULL;
}

static uint64_t skipped_columns(const struct csv_input *options)
{
    return options->skipcolumns == NOT_GIVEN ? 0 : options->skipcolumns;
}

/* Takes what follows the number in a cell, if that could be a unit. Hexadecimal has none. */
static bool take_unit(struct dialect *dialect, const char *cell)
{
    const char *unit = cell + strlen(cell);
    const bool has_power = unit - cell > 1 && strchr("23", unit[-1]) && isalpha(unit[-2] & 0xff);
    for (unit -= has_power; unit > cell && !is_digit(unit[-1]);)
        unit--;
    unit = skip_blanks(unit, ' ');
    const bool starts_well = isalpha(*unit & 0xff) || *unit == '%' || (*unit & 0xff) >= 0x7f;
    if (!starts_well || tolower(*unit & 0xff) == 'x' || strlen(unit) >= UNIT_MAX)
        return false;
    stpcpy(dialect->unit, unit);
    return true;
}

/* How the dialect fits the line that was read last. It may gain a unit if the line needs one. */
static enum fit fit_of(const struct document *document, struct dialect *dialect, bool allows_unit)
{
    const struct lines *lines = &document->lines;
    const char separator = dialect->separator;
    const bool is_column = separator == NO_SEPARATOR;
    if (!is_column && !has(lines, separator) && !(separator == ' ' && has(lines, '\t')))
        return FIT_NONE;
    if (separator == document->options->decimal && !has(lines, '"'))
        return FIT_NONE;
    struct summary line = line_describe(lines, dialect);
    const uint64_t skipped = skipped_columns(document->options), least = is_column ? 1 : 2;
    const uint64_t labels = skipped ? skipped : least - 1;
    if (allows_unit && line.last_text > labels && take_unit(dialect, line.excerpt)) {
        line = line_describe(lines, dialect);
        if (line.units < least || 2 * line.units <= line_sure_values(&line))
            return FIT_NONE;
    }
    const bool is_title = line.placeholders && (line.kind == LINE_TEXT || !line_sure_values(&line));
    if (line.comment || line.cells < least || is_title)
        return FIT_NONE;
    if (line.kind == LINE_ROW)
        return FIT_WHOLLY;
    const bool enough = line.last_filled > labels && (skipped || line.cells > 2);
    return enough && line.last_text <= labels ? FIT_LABELLED : FIT_NONE;
}

/* Finds which separator best fits the line that was read last. `best` stays if none does. */
static enum fit best_fit(const struct document *document, const char *separators, bool allows_unit,
                         struct dialect *best)
{
    enum fit most = FIT_NONE;
    for (const char *each = separators; *each && most < FIT_WHOLLY; each++) {
        struct dialect dialect = {.separator = *each};
        const enum fit fit = fit_of(document, &dialect, allows_unit);
        if (fit > most) {
            *best = dialect;
            most = fit;
        }
    }
    return most;
}

/* Takes the dialect of the last line that one fits. It reads stretches that lie ever further back.
 */
static bool fit_last_line(struct document *document, const char *separators, bool allows_unit)
{
    struct lines *lines = &document->lines;
    bool found = false;
    for (uint64_t to = lines->size, length = KIB; !found && to > document->start.at; length *= 2) {
        const uint64_t from = to - document->start.at > length ? to - length : document->start.at;
        lines->next.at = from;
        if (from > document->start.at)
            lines_next(lines);
        while (lines->next.at <= to && lines_next(lines))
            found |= best_fit(document, separators, allows_unit, &document->dialect) != FIT_NONE;
        to = from;
    }
    return found;
}

/* Whether the dialect's unit is that of the rows, and not only of a footer such as "10 s, 20 s". */
static bool unit_prevails(struct document *document, const char *separators)
{
    struct lines *lines = &document->lines;
    uint64_t units = 0, with_unit = 0, without = 0;
    lines->next = document->start;
    for (struct summary line; with_unit + without < MIB && document_read(document, &line);) {
        const uint64_t length = lines->next.at - line.place.at;
        struct dialect other;
        if (line.units && line.kind != LINE_TEXT) {
            units += line.units;
            with_unit += length;
        } else if (best_fit(document, separators, false, &other) == FIT_WHOLLY) {
            without += length;
        }
    }
    return units > 1 && with_unit > without;
}

static bool find_dialect(struct document *document, const char *separators)
{
    if (!fit_last_line(document, separators, true))
        return false;
    if (!*document->dialect.unit || unit_prevails(document, separators))
        return true;
    return fit_last_line(document, separators, false);
}

bool document_start(struct document *document)
{
    const struct csv_input *options = document->options;
    struct lines *lines = &document->lines;
    while (options->skiprows != NOT_GIVEN && lines->next.lines < options->skiprows)
        if (!lines_next(lines))
            break;
    document->start = lines->next;
    document->separators[0] = options->separator;
    if (!options->separator)
        stpcpy(document->separators, "\t;, ");
    if (!find_dialect(document, document->separators)) {
        if (!find_dialect(document, (char[]){NO_SEPARATOR, '\0'}))
            document->dialect = (struct dialect){.separator = NO_SEPARATOR};
        if (options->separator)
            document->dialect.separator = options->separator;
    }
    document->dialect.skipped = skipped_columns(options);
    document->dialect.paired = options->separator == ',' && options->decimal == ',';
    lines->next = document->start;
    return !lines->report->failed;
}

bool document_read(struct document *document, struct summary *line)
{
    struct lines *lines = &document->lines;
    const struct spot place = lines->next;
    const bool found = lines_next(lines);
    *line = found ? line_describe(lines, &document->dialect) : (struct summary){.kind = LINE_BLANK};
    line->place = place;
    return found;
}

struct cells document_cells(struct document *document, uint64_t skipped)
{
    struct lines *lines = &document->lines;
    if (!lines_next(lines))
        return (struct cells){.dialect = &document->dialect};
    struct cells cells = cells_start(lines->text, lines->end, &document->dialect);
    for (struct cell cell; skipped; skipped--)
        cells_next(&cells, &cell);
    return cells;
}

char document_other_separator(const struct document *document)
{
    struct dialect other;
    if (best_fit(document, document->separators, false, &other) != FIT_WHOLLY)
        return 0;
    return (char)(other.separator == document->dialect.separator ? 0 : other.separator);
}

static uint64_t widest_row(struct document *document)
{
    const struct spot place = document->lines.next;
    uint64_t widest = 0;
    document->lines.next = document->start;
    for (struct summary line; document_read(document, &line);)
        if ((line.kind == LINE_ROW || line.kind == LINE_LABELLED) && line.cells > widest)
            widest = line.cells;
    document->lines.next = place;
    return widest;
}

bool line_starts_matrix(struct document *document, const struct summary *line)
{
    if (line->kind != LINE_LABELLED || line->last_filled < 3)
        return line->kind == LINE_ROW;
    if (!document->widest)
        document->widest = widest_row(document);
    return line->last_filled > document->widest / 2;
}

bool document_refuse_line(const struct document *document, const struct summary *line,
                          const char *remedy)
{
    struct report *report = document->lines.report;
    if (line->culprit)
        return FAIL(report, "line %" PRIu64 ", cell %" PRIu64 ": \"%s\" is not a number%s",
                    line_number(line), line->culprit + document->dialect.skipped, line->excerpt,
                    remedy);
    return FAIL(report, "line %" PRIu64 " %s%s", line_number(line),
                line->cells ? "is no row" : "has nothing after -skipcolumns", remedy);
}

#define NO_MATRIX "not a text matrix"
#define SEPARATOR_REMEDY "-separator names what lies between values, and -skipcolumns drops labels"

bool document_refuse(struct document *document)
{
    struct lines *lines = &document->lines;
    char start[9] = "";
    for (lines->next = document->start; lines_next(lines);) {
        if (!*start)
            memcpy(start, lines->text,
                   at_most((size_t)(lines->end - lines->text), sizeof start - 1));
        for (const char *separator = document->separators; *separator; separator++) {
            const struct summary line =
                line_describe(lines, &(struct dialect){.separator = *separator});
            if (line.culprit && 2 * (line_values(&line) + line.near_misses) > line.cells &&
                line.cells > 1)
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
