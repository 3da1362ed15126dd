/*
 *     list    = choice { "," choice }
 *     choice  = binary [ "?" choice ":" choice ]
 *     binary  = unary { operator unary }, by C's precedence
 *     unary   = ( "-" | "+" | "!" ) unary | primary [ "^" unary ]
 *     primary = number | name | sample | name "(" choice { "," choice } ")" | "(" choice ")"
 *     sample  = letter [ channel ] [ "[" offset "," offset "]" ]
 */
#include "compute/expression.h"

#include "config.h"
#include "image/image.h"
#include "text/number.h"
#include "text/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

/* NOLINTBEGIN(misc-no-recursion): parse_nested bounds it. */

struct parser {
    struct expression *expression;
    struct buffer *steps, *bounds, *token;
    const char *text, *next; /* `next` is never at white space */
    size_t nesting, depth;
};

typedef bool parse_fn(struct parser *p);
static parse_fn parse_choice, parse_unary;

static bool refuse(struct parser *p, const char *place, const char *format, ...) PRINTF_LIKE(3);
static bool refuse(struct parser *p, const char *place, const char *format, ...)
{
    enum { SHOWN = 24 };
    char cause[240];
    va_list args;
    va_start(args, format);
    vsnprintf(cause, sizeof cause, format, args);
    va_end(args);
    struct report *report = p->steps->report;
    const size_t column = (size_t)(place - p->text) + 1;
    p->expression->is_wrong = true;
    if (!*place)
        return FAIL(report, "bad expression at column %zu, its end: %s", column, cause);
    return FAIL(report, "bad expression at column %zu, \"%.*s%s\": %s", column, SHOWN, place,
                strlen(place) > SHOWN ? "..." : "", cause);
}

static void advance(struct parser *p, size_t length)
{
    for (p->next += length; is_space(*p->next);)
        p->next++;
}

static bool take(struct parser *p, char mark)
{
    const bool found = *p->next == mark;
    if (found)
        advance(p, 1);
    return found;
}

static bool emit(struct parser *p, struct step step)
{
    p->depth = p->depth + 1 - (step.operation ? step.operation->operands : 0);
    if (p->depth > p->expression->depth)
        p->expression->depth = p->depth;
    p->expression->cost += step.operation ? step.operation->cost : step.kind != STEP_NUMBER;
    return buffer_append(p->steps, &step, sizeof step);
}

static bool emit_number(struct parser *p, double number)
{
    return emit(p, (struct step){.kind = STEP_NUMBER, .number = number});
}

static bool emit_operation(struct parser *p, const struct operation *operation)
{
    return emit(p, (struct step){.kind = STEP_APPLY, .operation = operation});
}

static bool emit_named(struct parser *p, const char *name, size_t operands)
{
    return emit_operation(p, operation_named(name, strlen(name), operands));
}

/* A square is common, and a product is as exact as pow and far quicker. */
static bool emit_power(struct parser *p)
{
    const struct step *exponent = (struct step *)(p->steps->data + p->steps->size) - 1;
    if (exponent->kind != STEP_NUMBER || exponent->number != 2)
        return emit_named(p, "pow", 2);
    p->steps->size -= sizeof *exponent;
    p->depth--;
    return emit_named(p, "^2", 1);
}

static bool parse_nested(struct parser *p, parse_fn *parse)
{
    if (p->nesting == EXPRESSION_NESTING_MAX)
        return refuse(p, p->next, "nested deeper than the limit of %d", EXPRESSION_NESTING_MAX);
    p->nesting++;
    const bool parsed = parse(p);
    p->nesting--;
    return parsed;
}

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static bool parse_number(struct parser *p)
{
    const char *end = p->next + strspn(p->next, "0123456789.");
    if (*end == 'e' || *end == 'E') {
        end += end[1] == '+' || end[1] == '-' ? 2 : 1;
        end += strspn(end, "0123456789");
    }
    const size_t length = (size_t)(end - p->next);
    char *token = buffer_reuse(p->token, length + 1);
    if (!token)
        return false;
    memcpy(token, p->next, length);
    token[length] = '\0';
    double number;
    if (!parse_double(token, &number))
        return refuse(p, p->next, "not a number that a double holds");
    advance(p, length);
    return emit_number(p, number);
}

#define OF_IMAGE(key)                                                                     \
    "a formula sees one pixel at a time; for the whole image's, put in $(" PROGRAM_PREFIX \
    "pfminfo -get=" key " FILE), between double quotes"

/* What to write in place of a name that other languages have. NULL if there is nothing to say. */
static const char *advice_for(const char *name, size_t length)
{
    static const struct {
        const char *names, *advice;
    } table[] = {
        {"ln", "the natural logarithm is log"},
        {"lg", "write log10 or log2"},
        {"power", "write a^b or pow(a, b)"},
        {"mod fmod", "the remainder is a % b"},
        {"fabs absolute", "write abs"},
        {"int trunc rint", "write floor, ceil or round"},
        {"minimum fmin maximum fmax", "write min(a, b) or max(a, b)"},
        {"clip", "write clamp(a, low, high)"},
        {"if iif ifelse where", "write condition ? a : b"},
        {"and AND or OR not NOT", "write && for and, || for or, and ! for not"},
        {"arcsin arccos arctan arctan2", "write asin, acos, atan or atan2"},
        {"degrees rad2deg radians deg2rad", "multiply by 180/pi, or by pi/180"},
        {"NaN NAN Inf INF PI Pi", "names are in lower case"},
        {"median nanmedian", OF_IMAGE("median")},
        {"mean nanmean avg average", OF_IMAGE("mean")},
        {"std stddev stdev nanstd", OF_IMAGE("stddev")},
        {"min nanmin", OF_IMAGE("min")},
        {"max nanmax", OF_IMAGE("max")},
        {"sum nansum", OF_IMAGE("sum")},
        {"width", OF_IMAGE("width")},
        {"height", OF_IMAGE("height")},
    };
    char word[16];
    if (length >= sizeof word)
        return NULL;
    snprintf(word, sizeof word, "%.*s", (int)length, name);
    for (size_t i = 0; i < COUNT_OF(table); i++)
        if (is_among(word, table[i].names))
            return table[i].advice;
    return NULL;
}

/* `what` is wrong at the word of this length. */
static bool refuse_word(struct parser *p, const char *word, size_t length, const char *what)
{
    const char *advice = advice_for(word, length);
    return refuse(p, word, "%s%s%s", what, advice ? "; " : "", advice ? advice : "");
}

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (is_letter(text[length]) || is_digit(text[length]))
        length++;
    return length;
}

/* For what follows a whole operand, and is neither an operator nor what `expected` says. */
static bool refuse_after_operand(struct parser *p, const char *expected)
{
    if (*p->next == '&' || *p->next == '|' || *p->next == '=')
        return refuse(p, p->next, "%s; write %c%c", expected, *p->next, *p->next);
    return refuse_word(p, p->next, word_length(p->next), expected);
}

static bool expect(struct parser *p, char mark)
{
    char expected[32];
    snprintf(expected, sizeof expected, "expected an operator or \"%c\"", mark);
    return take(p, mark) || refuse_after_operand(p, expected);
}

static bool parse_call(struct parser *p, const char *name, const struct operation *function)
{
    if (!take(p, '('))
        return refuse(p, p->next, "expected \"(\" after %s", function->name);
    size_t given = 0;
    do {
        if (!parse_nested(p, parse_choice))
            return false;
        given++;
    } while (take(p, ','));
    if (!expect(p, ')'))
        return false;
    const char *advice = given == 1 ? advice_for(name, strlen(function->name)) : NULL;
    if (given != function->operands && advice)
        return refuse(p, name, "%s takes %zu arguments, not 1; %s", function->name,
                      function->operands, advice);
    if (given != function->operands)
        return refuse(p, name, "%s takes %zu argument%s, not %zu", function->name,
                      function->operands, plural(function->operands), given);
    return emit_operation(p, function);
}

/* Reads digits, and stops counting once they are beyond every limit. */
static uint32_t value_of_digits(const char *digits, size_t length)
{
    uint32_t value = 0;
    for (size_t i = 0; i < length && value <= IMAGE_CHANNELS_MAX; i++)
        value = value * 10 + (uint32_t)(digits[i] - '0');
    return value;
}

/* `closing` is the mark that follows it. */
static bool parse_offset(struct parser *p, int16_t *offset, char closing)
{
    const char *start = p->next;
    const bool negative = take(p, '-');
    if (!negative)
        take(p, '+');
    const size_t length = strspn(p->next, "0123456789");
    const int32_t distance = (int32_t)value_of_digits(p->next, length);
    advance(p, length);
    if (!length || !take(p, closing))
        return refuse(p, start,
                      "a neighbour has two whole numbers, to the right and down, as in a[1,-1]");
    if (distance > EXPRESSION_OFFSET_MAX)
        return refuse(p, start, "an offset is at most %d pixels", EXPRESSION_OFFSET_MAX);
    *offset = (int16_t)(negative ? -distance : distance);
    return true;
}

static void record_use(struct input_use *use, const struct step *step)
{
    use->whole |= !step->channel;
    use->has_neighbours |= step->right || step->down;
    if (step->channel > use->last_channel)
        use->last_channel = step->channel;
    if (step->down > use->rows_below)
        use->rows_below = (uint16_t)step->down;
    if (-step->down > use->rows_above)
        use->rows_above = (uint16_t)-step->down;
}

/* The name is an input's letter, and then any digits. */
static bool parse_sample(struct parser *p, const char *name, size_t length)
{
    const uint8_t input = (uint8_t)(*name - 'a');
    const size_t inputs = p->expression->inputs;
    const uint32_t channel = value_of_digits(name + 1, length - 1);
    if (length > 1 && (!channel || channel > IMAGE_CHANNELS_MAX))
        return refuse(p, name, "channels are numbered from 1 to %d", IMAGE_CHANNELS_MAX);
    if (input >= inputs)
        return refuse(p, name, "no file for %c, which would be number %d: there %s %zu%s", *name,
                      input + 1, inputs == 1 ? "is" : "are", inputs,
                      *name == 'e' && length == 1 ? "; Euler's number is exp(1)" : "");
    struct step step = {.kind = STEP_SAMPLE, .input = input, .channel = (uint16_t)channel};
    if (take(p, '[') && !(parse_offset(p, &step.right, ',') && parse_offset(p, &step.down, ']')))
        return false;
    record_use(&p->expression->uses[input], &step);
    return emit(p, step);
}

static bool parse_name(struct parser *p)
{
    static const struct {
        const char *name;
        enum step_kind kind;
        double number;
    } words[] = {{"x", STEP_X, 0},
                 {"y", STEP_Y, 0},
                 {"pi", STEP_NUMBER, 3.14159265358979323846},
                 {"nan", STEP_NUMBER, NAN},
                 {"inf", STEP_NUMBER, INFINITY}};
    const char *name = p->next;
    const size_t length = word_length(name);
    advance(p, length);

    const struct operation *function = operation_named(name, length, 0);
    if (function)
        return parse_call(p, name, function);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strlen(words[i].name) == length && !memcmp(words[i].name, name, length))
            return emit(p, (struct step){.kind = words[i].kind, .number = words[i].number});
    const bool like_input = *name >= 'a' && *name < 'a' + EXPRESSION_INPUTS_MAX;
    if (like_input && strspn(name + 1, "0123456789") == length - 1)
        return parse_sample(p, name, length);
    return refuse_word(p, name, length, *p->next == '(' ? "unknown function" : "unknown name");
}

static bool parse_primary(struct parser *p)
{
    if (take(p, '('))
        return parse_nested(p, parse_choice) && expect(p, ')');
    if (is_digit(*p->next) || *p->next == '.')
        return parse_number(p);
    if (is_letter(*p->next))
        return parse_name(p);
    if (*p->next == '*' && p->next > p->text && p->next[-1] == '*')
        return refuse(p, p->next - 1, "a power is written with ^, as in a^2");
    return refuse(p, p->next, "expected a number, a name or \"(\"");
}

static bool parse_unary(struct parser *p)
{
    if (take(p, '-'))
        return parse_nested(p, parse_unary) && emit_named(p, "-", 1);
    if (take(p, '!'))
        return parse_nested(p, parse_unary) && emit_named(p, "!", 1);
    if (take(p, '+'))
        return parse_nested(p, parse_unary);
    if (!parse_primary(p))
        return false;
    return !take(p, '^') || (parse_nested(p, parse_unary) && emit_power(p));
}

/* The longest operator that comes next, if any. */
static const struct operation *next_operator(const struct parser *p)
{
    const struct operation *found = *p->next ? operation_named(p->next, 2, 2) : NULL;
    return found ? found : operation_named(p->next, 1, 2);
}

/* Takes the operators of at least this precedence. */
static bool parse_binary(struct parser *p, unsigned least)
{
    if (!parse_unary(p))
        return false;
    const struct operation *last = NULL;
    for (const struct operation *o; (o = next_operator(p)) && o->precedence >= least; last = o) {
        if (last && last->precedence == o->precedence && strchr("<>=!", *o->name))
            p->expression->chains_comparisons = true;
        advance(p, strlen(o->name));
        if (!parse_binary(p, o->precedence + 1) || !emit_operation(p, o))
            return false;
    }
    return true;
}

static bool parse_choice(struct parser *p)
{
    if (!parse_binary(p, 1))
        return false;
    if (!take(p, '?'))
        return true;
    return parse_nested(p, parse_choice) && expect(p, ':') && parse_nested(p, parse_choice) &&
           emit_named(p, "?:", 3);
}

/* NOLINTEND(misc-no-recursion) */

static bool mark_bound(struct parser *p)
{
    const size_t steps = p->steps->size / sizeof(struct step);
    return buffer_append(p->bounds, &steps, sizeof steps);
}

static bool parse_list(struct parser *p)
{
    do {
        if (p->expression->parts++ == IMAGE_CHANNELS_MAX)
            return refuse(p, p->next, "an image has at most %d channels", IMAGE_CHANNELS_MAX);
        p->depth = 0;
        if (!mark_bound(p) || !parse_choice(p))
            return false;
    } while (take(p, ','));
    return *p->next ? refuse_after_operand(p, "expected an operator") : mark_bound(p);
}

bool expression_compile(struct expression *expression, const char *text, size_t inputs,
                        struct pool *pool)
{
    *expression = (struct expression){.inputs = inputs};
    struct parser p = {
        expression, buffer_new(pool), buffer_new(pool), buffer_new(pool), text, text, 0, 0};
    advance(&p, 0);
    if (!p.steps || !p.bounds || !p.token || !parse_list(&p))
        return false;
    expression->steps = (struct step *)p.steps->data;
    expression->bounds = (size_t *)p.bounds->data;
    return true;
}
