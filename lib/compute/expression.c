/*
 *     list    = choice [ "," choice "," choice ]
 *     choice  = binary [ "?" choice ":" choice ]
 *     binary  = unary { operator unary }, by C's precedence
 *     unary   = ( "-" | "+" | "!" ) unary | primary [ "^" unary ]
 *     primary = number | name | name "(" choice { "," choice } ")" | "(" choice ")"
 */
#include "compute/expression.h"

#include "config.h"
#include "text/number.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

/* NOLINTBEGIN(misc-no-recursion): parse_nested bounds it. */

struct parser {
    struct expression *expression;
    struct buffer *steps, *token;
    const char *text, *next; /* `next` is never at white space */
    size_t nesting, depth;
};

typedef bool parse_fn(struct parser *p);
static parse_fn parse_choice, parse_unary;

static bool refuse(struct parser *p, const char *place, const char *format, ...) PRINTF_LIKE(3);
static bool refuse(struct parser *p, const char *place, const char *format, ...)
{
    enum { SHOWN = 24 };
    char cause[200];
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

static bool expect(struct parser *p, char mark)
{
    return take(p, mark) || refuse(p, p->next, "expected an operator or \"%c\"", mark);
}

static bool emit(struct parser *p, struct step step)
{
    p->depth = p->depth + 1 - (step.operation ? step.operation->operands : 0);
    if (p->depth > p->expression->depth)
        p->expression->depth = p->depth;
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
    if (given != function->operands)
        return refuse(p, name, "%s takes %zu argument%s, not %zu", function->name,
                      function->operands, plural(function->operands), given);
    return emit_operation(p, function);
}

static bool emit_sample(struct parser *p, const char *name, uint8_t channel)
{
    const uint8_t input = (uint8_t)(*name - 'a');
    const size_t inputs = p->expression->inputs;
    if (input >= inputs)
        return refuse(p, name, "no file for %c, which would be number %d: there %s %zu", *name,
                      input + 1, inputs == 1 ? "is" : "are", inputs);
    struct input_use *use = &p->expression->uses[input];
    use->whole |= !channel;
    use->last_channel = channel > use->last_channel ? channel : use->last_channel;
    return emit(p, (struct step){.kind = STEP_SAMPLE, .input = input, .channel = channel});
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
    size_t length = 1;
    while (is_letter(name[length]) || is_digit(name[length]))
        length++;
    advance(p, length);

    const struct operation *function = operation_named(name, length, 0);
    if (function)
        return parse_call(p, name, function);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strlen(words[i].name) == length && !memcmp(words[i].name, name, length))
            return emit(p, (struct step){.kind = words[i].kind, .number = words[i].number});
    const bool like_input = *name >= 'a' && *name < 'a' + EXPRESSION_INPUTS_MAX;
    if (like_input && length == 1)
        return emit_sample(p, name, 0);
    if (!like_input || length != 2 || !is_digit(name[1]))
        return refuse(p, name, "unknown %s", *p->next == '(' ? "function" : "name");
    if (name[1] < '1' || name[1] > '3')
        return refuse(p, name,
                      "channels are named 1 to 3; make a file of any other with " PROGRAM_PREFIX
                      "anytopfm"
                      " -channel=N");
    return emit_sample(p, name, (uint8_t)(name[1] - '0'));
}

static bool parse_primary(struct parser *p)
{
    if (take(p, '('))
        return parse_nested(p, parse_choice) && expect(p, ')');
    if (is_digit(*p->next) || *p->next == '.')
        return parse_number(p);
    if (is_letter(*p->next))
        return parse_name(p);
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
    for (const struct operation *o; (o = next_operator(p)) && o->precedence >= least;) {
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

static bool parse_list(struct parser *p)
{
    struct expression *e = p->expression;
    do {
        p->depth = 0;
        if (!parse_choice(p))
            return false;
        e->bounds[++e->parts] = p->steps->size / sizeof(struct step);
    } while (e->parts < 3 && take(p, ','));
    if (*p->next && *p->next != ',')
        return refuse(p, p->next, "expected an operator");
    if (*p->next || e->parts == 2)
        return refuse(p, p->next, "give one expression, or three for a colour image");
    return true;
}

bool expression_compile(struct expression *expression, const char *text, size_t inputs,
                        struct pool *pool)
{
    *expression = (struct expression){.inputs = inputs};
    struct parser p = {expression, buffer_new(pool), buffer_new(pool), text, text, 0, 0};
    advance(&p, 0);
    if (!p.steps || !p.token || !parse_list(&p))
        return false;
    expression->steps = (struct step *)p.steps->data;
    return true;
}
