/* Telling a matrix from prose, logs, JSON and source code, which may have rows of numbers too. */
#include "formats/csv/document.h"

enum { TITLES_MAX = 100 };

/* Rows that come together. */
struct block {
    uint64_t rows, values, length;
    bool is_column, under_text;
};

struct tally {
    uint64_t in_rows, in_text; /* characters */
    uint64_t titles;
    struct block block; /* the last one, if no text has come since */
    bool after_row, after_text;
};

/* As where an array starts or ends. */
static bool has_lone_bracket(const struct lines *lines)
{
    int64_t depth = 0;
    for (const char *c = lines->text; c < lines->end; c++)
        depth += (*c == '[' || *c == '{') - (*c == ']' || *c == '}');
    return depth != 0;
}

static void add_row(struct tally *tally, const struct summary *line, uint64_t length)
{
    struct block *block = &tally->block;
    if (!tally->after_row)
        *block = (struct block){.is_column = true, .under_text = tally->after_text};
    block->rows++;
    block->values += line_values(line);
    block->length += length;
    block->is_column &= line->last_filled < 2;
    tally->in_rows += length;
}

static void add_text(struct tally *tally, const struct summary *line, uint64_t length)
{
    /* One number to a line, with text hard against both ends, is a list in that text. */
    const struct block *block = &tally->block;
    const bool is_list = tally->after_row && block->is_column && block->under_text;
    const uint64_t listed = is_list ? block->length : 0;
    tally->in_rows -= listed;
    tally->in_text += length + listed;
    tally->titles += !line->comment;
    tally->block = (struct block){0};
}

/* It is mostly rows, or else ends in a small table that has only titles above it. */
bool document_is_plausible(struct document *document)
{
    struct tally tally = {0};
    for (struct summary line; document_read(document, &line);) {
        const uint64_t length = document->lines.next.at - line.place.at;
        if (line.kind == LINE_EMPTY)
            continue;
        if (line.texts && !line.comment && has_lone_bracket(&document->lines))
            return false;
        const bool is_damaged = tally.after_row && !line.comment && line_values(&line);
        const bool is_row = is_damaged || line_starts_matrix(document, &line);
        const bool is_text = !is_row && line.kind != LINE_BLANK;
        if (is_row)
            add_row(&tally, &line, length);
        if (is_text)
            add_text(&tally, &line, length);
        tally.after_row = is_row;
        tally.after_text = is_text;
    }
    const bool ends_in_table = tally.block.rows >= 2 && tally.block.values >= 4;
    return (tally.in_rows && tally.in_rows >= tally.in_text) ||
           (ends_in_table && tally.titles <= TITLES_MAX);
}
