#include "formats/nrrd/header.h"

#include "text/number.h"
#include "text/text.h"

#include <ctype.h>

/* Room for the largest header of another format, with every byte escaped. */
#define NRRD_HEADER_MAX (64 * MIB)

const char *const nrrd_field_names[NRRD_FIELDS] = {
    [NRRD_TYPE] = "type",
    [NRRD_DIMENSION] = "dimension",
    [NRRD_SIZES] = "sizes",
    [NRRD_ENCODING] = "encoding",
    [NRRD_ENDIAN] = "endian",
    [NRRD_KINDS] = "kinds",
    [NRRD_LABELS] = "labels",
    [NRRD_UNITS] = "units",
    [NRRD_SPACINGS] = "spacings",
    [NRRD_AXIS_MINS] = "axis mins",
    [NRRD_AXIS_MAXS] = "axis maxs",
    [NRRD_CENTERINGS] = "centerings",
    [NRRD_THICKNESSES] = "thicknesses",
    [NRRD_SPACE] = "space",
    [NRRD_SPACE_DIMENSION] = "space dimension",
    [NRRD_SPACE_DIRECTIONS] = "space directions",
    [NRRD_SPACE_ORIGIN] = "space origin",
    [NRRD_SPACE_UNITS] = "space units",
    [NRRD_MEASUREMENT_FRAME] = "measurement frame",
    [NRRD_SAMPLE_UNITS] = "sample units",
    [NRRD_CONTENT] = "content",
    [NRRD_MIN] = "min",
    [NRRD_MAX] = "max",
    [NRRD_OLD_MIN] = "old min",
    [NRRD_OLD_MAX] = "old max",
    [NRRD_NUMBER] = "number",
    [NRRD_LINE_SKIP] = "line skip",
    [NRRD_BYTE_SKIP] = "byte skip",
    [NRRD_BLOCK_SIZE] = "block size",
    [NRRD_DATA_FILE] = "data file",
};

/* Reads a line into `line`, with a terminator in place of its ending. False at the input's end. */
static bool read_line(struct header *text, struct buffer *line)
{
    struct source *source = text->reader->source;
    line->size = 0;
    for (const uint8_t *end = NULL; !end;) {
        const size_t buffered = source_fill(source, 1);
        if (!buffered)
            return false;
        if (source_tell(source) - text->start > NRRD_HEADER_MAX)
            return FAIL(source->report, "the header is over the limit of 64 MiB");
        end = memchr(source->next, '\n', buffered);
        const size_t size = end ? (size_t)(end - source->next) + 1 : buffered;
        if (memchr(source->next, 0, size))
            return FAIL(source->report, "bad header: a line holds a zero byte");
        if (!buffer_append(line, source->next, size))
            return false;
        source->next += size;
    }
    const bool has_return = line->size > 1 && line->data[line->size - 2] == '\r';
    line->size -= has_return;
    line->data[line->size - 1] = '\0';
    text->line_feeds++;
    text->has_bare_line_feed |= !has_return;
    text->previous = '\n';
    return true;
}

/* Case and blanks make no difference. */
static bool spells(const char *name, const char *text, const char *end)
{
    for (;; name++, text++) {
        name += *name == ' ';
        text += text < end && *text == ' ';
        if (!*name || text == end)
            return !*name && text == end;
        if (tolower((uint8_t)*text) != *name)
            return false;
    }
}

static size_t find_field(const char *line, const char *colon)
{
    if (spells("centers", line, colon))
        return NRRD_CENTERINGS;
    size_t field = 0;
    while (field < NRRD_FIELDS && !spells(nrrd_field_names[field], line, colon))
        field++;
    return field;
}

static bool store(const char **slot, const char *name, const char *value, struct pool *pool)
{
    if (*slot)
        return FAIL(pool->report, "bad header: \"%s\" is given twice", name);
    char *copy = pool_bytes(pool, strlen(value) + 1);
    if (copy)
        *slot = memcpy(copy, value, strlen(value) + 1);
    return copy != NULL;
}

static bool take_key(struct nrrd_header *header, char *line, char *sign, struct pool *pool)
{
    if (!starts_with(line, KEY_PREFIX)) {
        for (char *c = line; *c; c++)
            if ((uint8_t)*c < ' ' && *c != '\t')
                *c = c < sign ? '?' : ' '; /* a blank could make the name a field's */
        return buffer_append(header->other_keys, line, strlen(line)) &&
               buffer_append(header->other_keys, "\n", 1);
    }
    *sign = '\0';
    for (size_t key = 0; key < NRRD_KEYS; key++)
        if (!strcmp(line + strlen(KEY_PREFIX), nrrd_key_names[key]))
            return store(&header->keys[key], line, sign + strlen(":="), pool);
    return header->unknown_key || store(&header->unknown_key, line, line, pool);
}

static bool take_line(struct nrrd_header *header, char *line, struct pool *pool)
{
    char *colon = strchr(line, ':'), *sign = strstr(line, ":=");
    /* A key's name may start as a field's does, as in "space:old:=RAS". */
    const bool may_be_field = colon && (!sign || colon[1] == ' ');
    const size_t field = may_be_field ? find_field(line, colon) : NRRD_FIELDS;
    if (field < NRRD_FIELDS)
        return store(&header->fields[field], nrrd_field_names[field], trim(colon + 1), pool);
    if (sign && sign != line)
        return take_key(header, line, sign, pool);
    return FAIL(pool->report, "bad header: \"%.60s\" is no field of NRRD, nor a key:=value", line);
}

bool nrrd_read_header(struct nrrd_header *header, struct header *text, struct pool *pool)
{
    *header = (struct nrrd_header){.other_keys = buffer_new(pool)};
    struct buffer *line = buffer_new(pool);
    if (!line || !header->other_keys)
        return false;
    for (bool is_magic = true; read_line(text, line); is_magic = false) {
        char *start = (char *)line->data;
        if (!*start)
            return true;
        if (is_magic && start[strlen("NRRD000")] > '5')
            return FAIL(pool->report, "%.8s is unknown; we read NRRD0001 to NRRD0005", start);
        if (!is_magic && *start != '#' && !take_line(header, start, pool))
            return false;
        /* What follows this may be a list of files, with no blank line after it. */
        if (header->fields[NRRD_DATA_FILE])
            return FAIL(pool->report,
                        "this is a detached header, whose samples are in another file; join the "
                        "two with unu save -f nrrd -i in.nhdr -o out.nrrd");
    }
    return FAIL(pool->report, "truncated: the input ends inside the header");
}

/* pfminfo has its own "type" and "min", and a key with a blank is awkward to ask for. */
static void list_field(const char *name, const char *value, struct fields *fields)
{
    char key[32];
    for (size_t i = 0; i <= strlen(name); i++)
        key[i] = (char)(name[i] == ' ' ? '_' : name[i]);
    uint64_t count;
    if (parse_uint(value, &count))
        fields_add_count(fields, key, count);
    else
        fields_add_string(fields, key, value);
}

void nrrd_list_header(const struct nrrd_header *header, struct fields *fields)
{
    for (size_t field = 0; field < NRRD_FIELDS; field++)
        if (header->fields[field] && field != NRRD_TYPE && field != NRRD_MIN && field != NRRD_MAX)
            list_field(nrrd_field_names[field], header->fields[field], fields);
    const size_t size = header->other_keys->size;
    char *lines = size ? pool_bytes(fields->pool, size) : NULL;
    if (!lines)
        return;
    memcpy(lines, header->other_keys->data, size);
    for (char *line = lines, *end; line < lines + size; line = end + 1) {
        end = memchr(line, '\n', (size_t)(lines + size - line));
        *end = '\0';
        char *sign = strstr(line, ":=");
        *sign = '\0';
        fields_add_string(fields, line, sign + strlen(":="));
    }
}
