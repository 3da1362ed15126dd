#include "formats/exr/choice.h"

#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

static int by_layer(const struct exr_channel *a, const struct exr_channel *b)
{
    const size_t a_length = exr_layer_length(a), b_length = exr_layer_length(b);
    if (a_length != b_length)
        return a_length < b_length ? -1 : 1;
    return memcmp(a->name, b->name, a_length);
}

struct member {
    struct exr_channel *channel;
};

static int by_layer_then_place(const void *a, const void *b)
{
    const struct exr_channel *x = ((const struct member *)a)->channel;
    const struct exr_channel *y = ((const struct member *)b)->channel;
    const int order = by_layer(x, y);
    return order ? order : (x > y) - (x < y);
}

bool exr_find_layers(struct exr_part *part, struct pool *pool)
{
    struct member *members = pool_bytes(pool, part->channel_count * sizeof *members);
    if (!members)
        return false;
    for (size_t i = 0; i < part->channel_count; i++)
        members[i].channel = &part->channels[i];
    qsort(members, part->channel_count, sizeof *members, by_layer_then_place);
    for (size_t i = 0; i < part->channel_count; i++) {
        struct exr_channel *channel = members[i].channel, *last = i ? members[i - 1].channel : NULL;
        const bool follows = last && !by_layer(last, channel);
        channel->layer = follows ? last->layer : channel;
        if (follows)
            last->next_in_layer = channel;
    }
    return true;
}

static struct exr_choice only(const struct exr_channel *channel)
{
    return (struct exr_choice){{channel}, .count = channel != NULL};
}

static struct exr_choice triple(const struct exr_channel *layer, const char *const suffixes[3])
{
    struct exr_choice choice = {0};
    for (const struct exr_channel *channel = layer; channel; channel = channel->next_in_layer) {
        for (size_t i = 0; i < 3; i++) {
            if (!choice.channels[i] && !strcasecmp(channel->suffix, suffixes[i])) {
                choice.channels[i] = channel;
                choice.count++;
            }
        }
    }
    return choice.count == 3 ? choice : only(NULL);
}

static struct exr_choice either(struct exr_choice first, struct exr_choice second)
{
    return first.count ? first : second;
}

static struct exr_choice colour_triple(const struct exr_channel *layer)
{
    static const char *const letters[] = {"R", "G", "B"}, *const words[] = {"red", "green", "blue"};
    return either(triple(layer, letters), triple(layer, words));
}

static struct exr_choice vector_triple(const struct exr_channel *layer)
{
    static const char *const letters[] = {"X", "Y", "Z"};
    return triple(layer, letters);
}

/* Blender's name for the finished picture. */
static struct exr_choice combined_triple(const struct exr_channel *layer)
{
    const size_t length = exr_layer_length(layer);
    size_t start = length;
    while (start && layer->name[start - 1] != '.')
        start--;
    const bool is_combined = length - start == 8 && !memcmp(layer->name + start, "Combined", 8);
    return colour_triple(is_combined ? layer : NULL);
}

static const struct exr_channel *earliest(const struct exr_choice *choice)
{
    const struct exr_channel *channel = choice->channels[0];
    for (size_t i = 1; i < choice->count; i++)
        channel = choice->channels[i] < channel ? choice->channels[i] : channel;
    return channel;
}

static struct exr_choice first_triple(const struct exr_part *part,
                                      struct exr_choice (*find)(const struct exr_channel *layer))
{
    struct exr_choice first = {0};
    for (size_t i = 0; i < part->channel_count; i++) {
        const struct exr_channel *channel = &part->channels[i];
        const struct exr_choice found = channel->layer == channel ? find(channel) : only(NULL);
        if (found.count && (!first.count || earliest(&found) < earliest(&first)))
            first = found;
    }
    return first;
}

/* The first that is not opacity, else the first: of one layer, or with NULL of the whole part. */
static struct exr_choice lone_channel(const struct exr_part *part, const struct exr_channel *layer)
{
    for (size_t i = 0; i < part->channel_count; i++) {
        const struct exr_channel *channel = &part->channels[i];
        if ((!layer || channel->layer == layer) && strcasecmp(channel->suffix, "A") != 0 &&
            strcasecmp(channel->suffix, "alpha") != 0)
            return only(channel);
    }
    return only(layer ? layer : part->channels);
}

static const struct exr_channel *channel_named(const struct exr_part *part, const char *name)
{
    for (size_t i = 0; i < part->channel_count; i++)
        if (!strcmp(part->channels[i].name, name))
            return &part->channels[i];
    return NULL;
}

static const struct exr_channel *layer_named(const struct exr_part *part, const char *name)
{
    const size_t length = strlen(name);
    for (size_t i = 0; i < part->channel_count; i++)
        if (exr_layer_length(&part->channels[i]) == length &&
            !memcmp(part->channels[i].name, name, length))
            return &part->channels[i];
    return NULL;
}

static struct exr_choice choose_in_part(const struct exr_part *part)
{
    const struct exr_channel *root = layer_named(part, "");
    struct exr_choice choice = either(colour_triple(root), vector_triple(root));
    choice = either(choice, only(channel_named(part, "Y")));
    choice = either(choice, first_triple(part, combined_triple));
    choice = either(choice, first_triple(part, colour_triple));
    choice = either(choice, first_triple(part, vector_triple));
    choice = either(choice, lone_channel(part, NULL));
    choice.left_out = part->channel_count - choice.count;
    return choice;
}

static struct exr_choice choose_in_layer(const struct exr_part *part,
                                         const struct exr_channel *layer)
{
    struct exr_choice choice = either(colour_triple(layer), vector_triple(layer));
    choice = either(choice, lone_channel(part, layer));
    for (const struct exr_channel *channel = layer; channel; channel = channel->next_in_layer)
        choice.left_out += !exr_is_chosen(&choice, channel);
    return choice;
}

struct exr_choice exr_choose(const struct exr_part *part, const char *name)
{
    if (!name)
        return choose_in_part(part);
    const struct exr_channel *channel = channel_named(part, name), *layer = layer_named(part, name);
    if (channel)
        return only(channel);
    if (layer)
        return choose_in_layer(part, layer);
    return part->name && !strcmp(part->name, name) ? choose_in_part(part) : only(NULL);
}

bool exr_pick(struct exr_choice *choice, uint32_t number, struct report *report)
{
    const struct exr_channel *picked =
        number <= choice->count ? choice->channels[number - 1] : NULL;
    size_t count = choice->count;
    for (const struct exr_channel *c = choice->channels[0]->layer; c; c = c->next_in_layer)
        if (!exr_is_chosen(choice, c) && ++count == number)
            picked = c;
    if (!picked)
        return FAIL(report, "-channel=%" PRIu32 ": the layer has %zu channel%s", number, count,
                    plural(count));
    *choice = only(picked);
    return true;
}
