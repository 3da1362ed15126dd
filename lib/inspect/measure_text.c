/* Prints measures. */
#include "inspect/measure.h"

#include "text/number.h"
#include "text/text.h"

#include <inttypes.h>
#include <math.h>

/* Those before STATISTICS are in the table and in JSON; the others must be asked for. */
enum { MIN, MAX, MEAN, STDDEV, NANS, INFINITIES, STATISTICS };
enum { RANGE = STATISTICS, COUNT, SUM, MIN_AT, MAX_AT, PERCENTILE, UNKNOWN };
static const char *const names[] = {"min",   "max",   "mean", "stddev", "nan",   "inf",
                                    "range", "count", "sum",  "min_at", "max_at"};

enum { BAR_WIDTH = 40 };

enum style { EXACT, READABLE, JSON };

struct number {
    char text[NUMBER_TEXT_MAX];
};

static struct number sample(const struct measures *measures, double value, enum style style)
{
    struct number number = {"null"};
    if (style != JSON || isfinite(value))
        measures->floats ? format_float(number.text, (float)value)
                         : format_double(number.text, value);
    return number;
}

static struct number statistic(const struct measures *measures, size_t channel, size_t which,
                               enum style style)
{
    const struct stats *stats = &measures->stats[channel];
    const double values[] = {stats->min, stats->max, stats->mean, stats->stddev};
    struct number number;
    if (which >= NANS)
        format_uint(number.text, which == NANS ? stats->nan : stats->inf);
    else if (!stats->valid || which <= MAX)
        return sample(measures, stats->valid ? values[which] : NAN, style);
    else if (style == READABLE)
        format_rounded(number.text, values[which], measures->floats ? 9 : 15);
    else
        format_double(number.text, values[which]);
    return number;
}

static void write_table(const struct measures *measures, struct sink *sink)
{
    size_t widths[STATISTICS];
    sink_text(sink, "channel");
    for (size_t i = 0; i < STATISTICS; i++) {
        widths[i] = strlen(names[i]);
        for (size_t channel = 0; channel < measures->channels; channel++) {
            const struct number number = statistic(measures, channel, i, READABLE);
            widths[i] = strlen(number.text) > widths[i] ? strlen(number.text) : widths[i];
        }
        sink_print(sink, "  %*s", (int)widths[i], names[i]);
    }
    for (size_t channel = 0; channel < measures->channels; channel++) {
        sink_print(sink, "\n%7zu", channel + 1);
        for (size_t i = 0; i < STATISTICS; i++)
            sink_print(sink, "  %*s", (int)widths[i],
                       statistic(measures, channel, i, READABLE).text);
    }
    sink_text(sink, "\n");
}

static void write_histogram(const struct measures *measures, struct sink *sink)
{
    const struct stats all = measures_of_colours(measures);
    const size_t bins = !all.valid ? 0 : all.min == all.max ? 1 : HISTOGRAM_BINS;
    const int digits = digits_to_resolve(all.min, all.max), width = digits + 7;
    uint64_t most = 0;
    for (size_t i = 0; i < bins; i++)
        most = measures->histogram[i] > most ? measures->histogram[i] : most;
    sink_print(sink, "%*s %*s %11s\n", width, "from", width, "to", "count");
    for (size_t i = 0; i < bins; i++) {
        for (size_t edge = i; edge <= i + 1; edge++) {
            const double t = (double)edge / (double)bins;
            char text[NUMBER_TEXT_MAX];
            format_rounded(text, all.min * (1 - t) + all.max * t, digits);
            sink_print(sink, "%*s ", width, text);
        }
        const uint64_t count = measures->histogram[i];
        sink_print(sink, "%11" PRIu64 "%s", count, count ? " " : "");
        sink_repeat(sink, '#', (size_t)ceil((double)count / (double)most * (double)BAR_WIDTH));
        sink_text(sink, "\n");
    }
}

void measures_write_text(const struct measures *measures, struct sink *sink)
{
    if (measures->stats)
        write_table(measures, sink);
    if (measures->histogram)
        write_histogram(measures, sink);
    for (size_t i = 1; measures->pixel && i <= measures->planes * measures->channels; i++)
        sink_print(sink, "%s%c", sample(measures, measures->pixel[i - 1], EXACT).text,
                   i % measures->channels ? ' ' : '\n');
}

void measures_write_json(const struct measures *measures, struct sink *sink)
{
    for (size_t channel = 0; measures->stats && channel < measures->channels; channel++) {
        sink_text(sink, channel ? "," : ",\"stats\":[");
        for (size_t i = 0; i < STATISTICS; i++)
            sink_print(sink, "%c\"%s\":%s", i ? ',' : '{', names[i],
                       statistic(measures, channel, i, JSON).text);
        sink_text(sink, channel + 1 < measures->channels ? "}" : "}]");
    }
    for (size_t i = 0; measures->histogram && i < HISTOGRAM_BINS; i++)
        sink_print(sink, "%s%" PRIu64 "%s", i ? "," : ",\"histogram\":[", measures->histogram[i],
                   i + 1 < HISTOGRAM_BINS ? "" : "]");
    const size_t values = measures->pixel ? measures->planes * measures->channels : 0;
    for (size_t i = 0; i < values; i++)
        sink_print(sink, "%s%s%s", i ? "," : ",\"pixel\":[",
                   sample(measures, measures->pixel[i], JSON).text, i + 1 < values ? "" : "]");
}

static size_t which_statistic(const char *key, double *percent)
{
    for (size_t which = 0; which < COUNT_OF(names); which++)
        if (!strcmp(key, names[which]))
            return which;
    *percent = 50;
    if (!strcmp(key, "median"))
        return PERCENTILE;
    const bool is_number = key[0] == 'p' && is_digit(key[1]) && parse_double(key + 1, percent);
    return is_number && *percent <= 100 ? PERCENTILE : UNKNOWN;
}

enum statistic_claim measures_know(const char *key)
{
    double percent;
    const size_t which = which_statistic(key, &percent);
    return which == UNKNOWN ? NO_STATISTIC : which <= RANGE ? STATISTIC_WINS : STATISTIC_YIELDS;
}

void measures_want(struct wants *wants, const char *key, struct pool *pool)
{
    double percent;
    const size_t which = which_statistic(key, &percent);
    wants->stats = true;
    wants->places |= which == MIN_AT || which == MAX_AT;
    if (which == PERCENTILE && !wants->percents)
        wants->percents = buffer_new(pool);
    if (which == PERCENTILE && wants->percents)
        buffer_append(wants->percents, &percent, sizeof percent);
}

/* With every digit of the doubles that -range reads, so that it maps just as minmax would. */
static void append_range(const struct measures *measures, struct buffer *text)
{
    struct stats all = measures_of_colours(measures);
    if (!all.valid)
        all.min = all.max = 0;
    /* -range needs two different numbers; this leaves a constant image black, as minmax does. */
    if (all.min == all.max)
        all.max = fabs(all.min) < 0x1p52 ? all.min + 1 : 0;
    struct number low, high;
    format_double(low.text, all.min);
    format_double(high.text, all.max);
    text_print(text, "%s:%s", low.text, high.text);
}

static struct number place_text(const struct spot *place)
{
    struct number number;
    char *comma = format_uint(number.text, place->x);
    *comma = ',';
    format_uint(comma + 1, place->y);
    return number;
}

static struct number percentile_text(const struct measures *measures, size_t channel,
                                     double percent)
{
    const struct percentile *found = &measures->percentiles[channel * measures->percent_count];
    while (found->percent != percent)
        found++;
    if (found->is_sample || !measures->whole)
        return sample(measures, found->value, EXACT);
    struct number number;
    format_double(number.text, found->value);
    return number;
}

static struct number value_text(const struct measures *measures, size_t channel, size_t which,
                                double percent)
{
    const struct stats *stats = &measures->stats[channel];
    struct number number = {"nan"};
    if (which < STATISTICS)
        number = statistic(measures, channel, which, EXACT);
    else if (which == COUNT)
        format_uint(number.text, stats->valid);
    else if (which == SUM)
        format_double(number.text, stats->sum);
    else if (stats->valid && which == MIN_AT)
        number = place_text(&measures->extremes[channel].min);
    else if (stats->valid && which == MAX_AT)
        number = place_text(&measures->extremes[channel].max);
    else if (stats->valid)
        number = percentile_text(measures, channel, percent);
    return number;
}

void measures_append(const struct measures *measures, const char *key, struct buffer *text)
{
    double percent = 0;
    const size_t which = which_statistic(key, &percent);
    if (which == RANGE)
        append_range(measures, text);
    for (size_t channel = 0; which != RANGE && channel < measures->channels; channel++) {
        const struct number number = value_text(measures, channel, which, percent);
        text_print(text, "%s%s", channel ? " " : "", number.text);
    }
}
