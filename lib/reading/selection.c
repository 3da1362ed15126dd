#include "reading/selection.h"

/* More planes than this are not searched for the shape that they make. */
#define SEARCHED_MAX (UINT64_C(1) << 24)

const struct selection selection_of_all = {.count = 0};

/* Leaves `number` as it is if there are no digits. */
static bool parse_number(const char **text, uint64_t most, uint64_t *number)
{
    if (!is_digit(**text))
        return true;
    for (*number = 0; is_digit(**text); ++*text)
        *number = size_add(size_mul(*number, 10), (uint64_t)(**text - '0'));
    return *number >= 1 && *number <= most;
}

static bool parse_range(const char **text, uint64_t most, struct number_range *range)
{
    const char *start = *text;
    *range = (struct number_range){1, SELECTION_ENDLESS, 1};
    if (!parse_number(text, most, &range->first))
        return false;
    if (**text != ':') {
        range->last = range->first;
        return *text != start;
    }
    ++*text;
    if (!parse_number(text, most, &range->last) || range->last < range->first)
        return false;
    if (**text == ':') {
        ++*text;
        if (!parse_number(text, most, &range->step))
            return false;
    }
    if (range->last != SELECTION_ENDLESS)
        range->last -= (range->last - range->first) % range->step;
    return true;
}

bool selection_parse(struct selection *selection, const char *text, uint64_t most)
{
    for (selection->count = 0; selection->count < SELECTION_RANGES_MAX; text++) {
        text += *text == '+' && is_digit(text[1]);
        if (!parse_range(&text, most, &selection->ranges[selection->count++]))
            return false;
        if (*text != ',')
            return !*text;
    }
    return false;
}

uint64_t selection_only(const struct selection *selection)
{
    const struct number_range *range = selection->ranges;
    return selection->count == 1 && range->first == range->last ? range->first : 0;
}

/* How many of the range's numbers are at most `limit`. */
static uint64_t count_up_to(const struct number_range *range, uint64_t limit)
{
    const uint64_t last = range->last < limit ? range->last : limit;
    return last < range->first ? 0 : (last - range->first) / range->step + 1;
}

uint64_t selection_at(const struct selection *selection, uint64_t index)
{
    for (size_t i = 0; i < selection->count; i++) {
        const struct number_range *range = &selection->ranges[i];
        const uint64_t size = count_up_to(range, SELECTION_ENDLESS);
        if (index < size)
            return range->first + index * range->step;
        index -= size;
    }
    return selection->count ? 0 : index + 1;
}

bool selection_rises(const struct selection *selection)
{
    for (size_t i = 1; i < selection->count; i++)
        if (selection->ranges[i].first <= selection->ranges[i - 1].last)
            return false;
    return true;
}

static uint64_t picked_up_to(const struct selection *selection, uint64_t limit)
{
    uint64_t count = 0;
    for (size_t i = 0; i < selection->count; i++)
        count += count_up_to(&selection->ranges[i], limit);
    return count;
}

bool selection_has(const struct selection *selection, uint64_t number)
{
    return !selection->count ||
           picked_up_to(selection, number) != picked_up_to(selection, number - 1);
}

uint64_t selection_last(const struct selection *selection)
{
    return selection->count ? selection->ranges[selection->count - 1].last : SELECTION_ENDLESS;
}

uint64_t selection_missing(const struct selection *selection, uint64_t count)
{
    if (!selection->count)
        return 0;
    const struct number_range *last = &selection->ranges[selection->count - 1];
    const uint64_t needed = last->last == SELECTION_ENDLESS ? last->first : last->last;
    return count < needed ? selection_at(selection, picked_up_to(selection, count)) : 0;
}

/* The picked planes of one cube. */
struct picks {
    const struct selection *selection;
    const struct cube *cube;
    uint64_t before;       /* how many images of the input come before the cube */
    uint64_t first, count; /* among all that are picked */
};

static double index_of(const struct picks *picks, uint64_t pick, size_t axis)
{
    const uint64_t number = selection_at(picks->selection, picks->first + pick);
    return (double)cube_index(picks->cube, number - 1 - picks->before, axis);
}

/* Whether the picks are every so many planes along each axis. `box` says how, in cube's planes. */
static bool find_box(const struct picks *picks, struct cube *box)
{
    uint64_t stride = 1;
    *box = (struct cube){.count = picks->cube->count};
    for (size_t i = 0; i < box->count && stride <= picks->count; i++) {
        const double first = index_of(picks, 0, i), last = index_of(picks, picks->count - 1, i);
        const double step =
            last > first && stride < picks->count ? index_of(picks, stride, i) - first : 1;
        if (step < 1 || last < first)
            return false;
        const uint64_t length = (uint64_t)((last - first) / step) + 1;
        box->axes[i] = (struct cube_axis){.length = length, .first = first, .step = step};
        stride = size_mul(stride, length);
    }
    if (stride != picks->count || picks->count > SEARCHED_MAX)
        return false;
    for (uint64_t pick = 0; pick < picks->count; pick++) {
        for (size_t i = 0; i < box->count; i++) {
            const struct cube_axis *axis = &box->axes[i];
            const double index = axis->first + (double)cube_index(box, pick, i) * axis->step;
            if (index != index_of(picks, pick, i))
                return false;
        }
    }
    return true;
}

void selection_narrow_cube(const struct selection *selection, uint64_t number,
                           struct description *description, struct cube *memo,
                           struct report *report)
{
    struct cube *cube = &description->cube;
    const uint64_t planes = cube_planes(cube), before = number - 1 - cube->plane;
    const uint64_t first = picked_up_to(selection, before);
    const uint64_t count = picked_up_to(selection, size_add(before, planes)) - first;
    if (!selection->count || count == planes)
        return;
    if (count == 1) {
        *cube = cube_pick(cube);
        return;
    }
    const uint64_t plane = picked_up_to(selection, number) - 1 - first;
    if (!plane && !find_box(&(struct picks){selection, cube, before, first, count}, memo))
        memo->is_new = true;
    if (memo->is_new) {
        if (description_places_planes(description) || cube->count > 1)
            report_note(report, "-image picks planes that are not evenly spaced, so they make one "
                                "list, with no coordinates along it");
        *cube = cube_of_list(count, plane);
        return;
    }
    for (size_t i = 0; i < cube->count; i++) {
        struct cube_axis *axis = &cube->axes[i];
        const struct cube_axis *picked = &memo->axes[i];
        axis->first += picked->first * axis->step;
        axis->step *= picked->step;
        /* An axis that is cut down to one plane goes, as it does when one image is picked. */
        if (axis->length > 1)
            axis->length = picked->length > 1 ? picked->length : 0;
    }
    cube->plane = plane;
}
