#include "formats/npy/header.h"

#include "reading/header.h"
#include "text/number.h"
#include "text/text.h"

#include <inttypes.h>
#include <stdio.h>

enum { MAGIC_SIZE = 6 };
enum { DESCR, FORTRAN_ORDER, SHAPE, KEYS };
static const char *const keys[KEYS] = {"descr", "fortran_order", "shape"};

struct parser {
    const char *next;
    struct report *report;
};

static bool accept(struct parser *p, const char *token)
{
    while (is_space(*p->next))
        p->next++;
    const bool found = starts_with(p->next, token);
    p->next += found ? strlen(token) : 0;
    return found;
}

static bool fail_expecting(const struct parser *p, const char *what)
{
    return *p->next ? FAIL(p->report, "bad header: expected %s, found \"%.12s\"", what, p->next)
                    : FAIL(p->report, "bad header: expected %s, but the text ends", what);
}

/* A long one is cut short. */
static bool parse_string(struct parser *p, char *to, size_t size)
{
    const char *end = accept(p, "'") || accept(p, "\"") ? strchr(p->next, p->next[-1]) : NULL;
    if (!end)
        return fail_expecting(p, "a quoted string");
    snprintf(to, size, "%.*s", (int)(end - p->next), p->next);
    p->next = end + 1;
    return true;
}

static bool refuse_kind(const char *descr, char kind, struct report *report)
{
    static const struct {
        const char *kinds, *what, *remedy;
    } refused[] = {{"c", "complex numbers", "abs(a) or a.real"},
                   {"O", "Python objects", "an array of numbers"},
                   {"V", "structured records", "one field, a['name']"},
                   {"SUa", "strings", "a.astype('f4'), if they are numbers"},
                   {"Mm", "dates or times", "a.astype('i8')"},
                   {"g", "long doubles", "a.astype('f8')"},
                   {"lLpP", "integers whose size depends on the machine", "a.astype('i8')"}};
    for (size_t i = 0; kind && i < COUNT_OF(refused); i++)
        if (strchr(refused[i].kinds, kind))
            return FAIL(report, "the array holds %s (%s); save %s", refused[i].what, descr,
                        refused[i].remedy);
    return FAIL(report, "bad descr \"%s\": no such type of element", descr);
}

/* numpy takes its types' names and letters too. Those of long and of pointers depend on the
 * machine. */
static const char *usual_spelling(const char *kind)
{
    static const struct {
        const char *usual, *others[4];
    } spellings[] = {{"b1", {"?", "bool", "bool_", "bool8"}},
                     {"i1", {"b", "int8", "byte"}},
                     {"u1", {"B", "uint8", "ubyte"}},
                     {"i2", {"h", "int16", "short"}},
                     {"u2", {"H", "uint16", "ushort"}},
                     {"i4", {"i", "int32", "intc"}},
                     {"u4", {"I", "uint32", "uintc"}},
                     {"i8", {"q", "int64", "longlong"}},
                     {"u8", {"Q", "uint64", "ulonglong"}},
                     {"f2", {"e", "float16", "half"}},
                     {"f4", {"f", "float32", "single"}},
                     {"f8", {"d", "float64", "double", "float"}},
                     {"c", {"F", "D", "G"}},
                     {"f16", {"float128", "float96", "longdouble"}}};
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        for (size_t k = 0; k < COUNT_OF(spellings[i].others) && spellings[i].others[k]; k++)
            if (!strcmp(kind, spellings[i].others[k]))
                return spellings[i].usual;
    return kind;
}

static bool parse_descr(struct parser *p, struct npy_header *header)
{
    if (accept(p, "["))
        return refuse_kind("a list of fields", 'V', p->report);
    if (!parse_string(p, header->descr, sizeof header->descr))
        return false;
    const char mark = *header->descr;
    const char *kind = usual_spelling(header->descr + (mark && strchr("<>|=", mark)));
    header->byte_order = mark == '<' ? BYTES_LITTLE : mark == '>' ? BYTES_BIG : host_order();
    header->is_bool = !strcmp(kind, "b1");
    uint64_t size = 0;
    char name[NUMBER_TEXT_MAX] = "";
    if (*kind && parse_uint(kind + 1, &size) && size <= sizeof(double))
        snprintf(name, sizeof name, "%c%" PRIu64, header->is_bool ? 'u' : *kind, 8 * size);
    for (header->type = U8; header->type <= F64; header->type++)
        if (!strcmp(name, sample_traits[header->type].name))
            return true;
    const bool is_long_double = *kind == 'f' && (size == 12 || size == 16);
    return refuse_kind(header->descr, (char)(is_long_double ? 'g' : *kind), p->report);
}

static bool parse_shape(struct parser *p, struct npy_header *header)
{
    if (!accept(p, "("))
        return fail_expecting(p, "a tuple");
    for (header->axis_count = 0; !accept(p, ")");) {
        if (header->axis_count == NPY_AXES_MAX)
            return FAIL(p->report, "bad header: the shape has over %d axes", NPY_AXES_MAX);
        if (!is_digit(*p->next))
            return fail_expecting(p, "the length of an axis");
        uint64_t length = 0;
        while (is_digit(*p->next))
            length = size_add(size_mul(length, 10), (uint64_t)(*p->next++ - '0'));
        header->shape[header->axis_count++] = length;
        accept(p, "L"); /* Python 2's long integer */
        if (!accept(p, ",") && *p->next != ')')
            return fail_expecting(p, "a comma");
    }
    return true;
}

static bool parse_item(struct parser *p, struct npy_header *header, bool seen[KEYS])
{
    char name[48];
    if (!parse_string(p, name, sizeof name) || !(accept(p, ":") || fail_expecting(p, "a colon")))
        return false;
    size_t key = 0;
    while (key < KEYS && strcmp(name, keys[key]) != 0)
        key++;
    if (key == KEYS || seen[key])
        return FAIL(p->report, "bad header: %s key \"%s\"", key == KEYS ? "unknown" : "repeated",
                    name);
    seen[key] = true;
    if (key != FORTRAN_ORDER)
        return key == DESCR ? parse_descr(p, header) : parse_shape(p, header);
    header->fortran_order = accept(p, "True");
    return header->fortran_order || accept(p, "False") || fail_expecting(p, "True or False");
}

static bool parse_dictionary(struct parser *p, struct npy_header *header)
{
    bool seen[KEYS] = {false};
    if (!accept(p, "{"))
        return fail_expecting(p, "a dictionary");
    while (!accept(p, "}")) {
        if (!parse_item(p, header, seen))
            return false;
        if (!accept(p, ",") && *p->next != '}')
            return fail_expecting(p, "a comma");
    }
    for (size_t key = 0; key < KEYS; key++)
        if (!seen[key])
            return FAIL(p->report, "bad header: %s is missing", keys[key]);
    return !p->next[strspn(p->next, " \t\r\n")] ||
           fail_expecting(p, "only blanks after the dictionary");
}

static bool read_part(struct source *source, void *to, size_t size)
{
    return source_claim(source, size, "header") && source_read(source, to, size);
}

bool npy_read_header(struct npy_header *header, struct source *source, struct pool *pool)
{
    uint8_t start[MAGIC_SIZE + 2], length_bytes[4];
    if (!read_part(source, start, sizeof start))
        return false;
    header->version = start[MAGIC_SIZE];
    if (header->version < 1 || header->version > 3 || start[MAGIC_SIZE + 1])
        return FAIL(source->report, "NPY version %u.%u is unknown; we read 1.0, 2.0 and 3.0",
                    header->version, (unsigned)start[MAGIC_SIZE + 1]);
    const size_t length_size = header->version == 1 ? 2 : 4;
    if (!read_part(source, length_bytes, length_size))
        return false;
    const size_t length = (size_t)load_uint(length_bytes, length_size, false);
    if (length > HEADER_MAX)
        return FAIL(source->report, "the header is over the limit of 1 MiB");
    char *text = pool_bytes(pool, length + 1);
    if (!text || !read_part(source, text, length))
        return false;
    if (length && text[length - 1] == '\r')
        return FAIL(source->report, TEXT_MODE_DAMAGE);
    text[length] = '\0';
    return parse_dictionary(&(struct parser){text, source->report}, header);
}
