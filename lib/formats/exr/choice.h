/* Which of a part's channels make its image. */
#ifndef FORMATS_EXR_CHOICE_H
#define FORMATS_EXR_CHOICE_H

#include "formats/exr/header.h"

struct exr_choice {
    const struct exr_channel *channels[3];
    size_t count;    /* 1 or 3; 0 if nothing matched */
    size_t left_out; /* of the channels that were in question */
};

/* Links the channels of each layer, which the functions below rely on. */
bool exr_find_layers(struct exr_part *part, struct pool *pool);

/* `name` is that of a channel, a layer or the part. With NULL, the usual rule decides. */
struct exr_choice exr_choose(const struct exr_part *part, const char *name);

/* Narrows it to channel `number`, from 1, of those chosen and then the rest of the layer. */
bool exr_pick(struct exr_choice *choice, uint32_t number, struct report *report);

/* How much of the name is its layer's: none in the root. */
static inline size_t exr_layer_length(const struct exr_channel *channel)
{
    return channel->suffix > channel->name ? (size_t)(channel->suffix - channel->name) - 1 : 0;
}

static inline bool exr_is_chosen(const struct exr_choice *choice, const struct exr_channel *channel)
{
    for (size_t i = 0; i < choice->count; i++)
        if (choice->channels[i] == channel)
            return true;
    return false;
}

#endif
