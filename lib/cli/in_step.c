/*
 * That an input has only one image shows when a second is asked for. A regular file is then read
 * again. A pipe cannot be, so its first image is copied, unless no other input can outlast it.
 */
#include "cli/several.h"

#include "raster/spooled.h"

#include <inttypes.h>

struct member {
    struct reader reader;
    bool is_file;
    bool fresh;  /* it has an image of its own for this step */
    bool single; /* it is known to have only one */
    struct pool copy_pool;
    struct spool *copy;
    struct image copied;
};

struct walk {
    struct member members[IN_STEP_MAX], *end;
    uint64_t step; /* from 1 */
};

static bool any_failed(const struct walk *walk)
{
    for (const struct member *m = walk->members; m < walk->end; m++)
        if (m->reader.report.failed)
            return true;
    return false;
}

static bool may_be_outlasted(struct walk *walk, const struct member *member)
{
    for (struct member *m = walk->members; m < walk->end; m++)
        if (m != member && !(m->is_file && has_one_image(&m->reader)))
            return true;
    return false;
}

static bool copy_first(struct member *m)
{
    struct raster *values = reader_values(&m->reader);
    if (!values)
        return false;
    m->copied = values->image;
    m->copied.unit = m->copied.tupltype = NULL; /* they go with the reader's image */
    m->copy = spool_new(&m->copy_pool, image_size(&values->image));
    return m->copy && raster_append(values, m->copy);
}

static bool copy_from_pipes(struct walk *walk)
{
    for (struct member *m = walk->members; m < walk->end; m++)
        if (!m->is_file && may_be_outlasted(walk, m) && (any_failed(walk) || !copy_first(m)))
            return false;
    return true;
}

/* False at the end and on failure. */
static bool advance(struct walk *walk)
{
    struct member *ended = NULL, *going = NULL;
    walk->step++;
    for (struct member *m = walk->members; m < walk->end; m++) {
        m->fresh = !m->single && reader_next(&m->reader);
        if (m->reader.report.failed)
            return false;
        m->single |= !m->fresh && walk->step == 2;
        if (m->fresh) {
            going = m;
            pool_clear(&m->copy_pool);
            m->copy = NULL;
            continue;
        }
        m->reader.part = NULL;
        ended = m->single ? ended : m;
    }
    if (!going || !ended)
        return going != NULL;
    return FAIL(&ended->reader.report,
                "this has %" PRIu64
                " images, and %.800s has more; each input needs as many, or one",
                walk->step - 1, going->reader.report.subject);
}

static struct raster *values_of(struct member *m)
{
    struct reader *reader = &m->reader;
    if (!m->copy)
        return m->fresh || replay_first(reader) ? reader_values(reader) : NULL;
    if (!m->fresh)
        pool_clear(&reader->image_pool);
    return raster_spooled(&reader->image_pool, &m->copied, m->copy, 0);
}

static bool take_values(struct walk *walk, struct raster **inputs)
{
    for (size_t i = 0; walk->members + i < walk->end; i++) {
        struct member *m = &walk->members[i];
        inputs[i] = values_of(m);
        if (!inputs[i])
            return false;
        /* Of the two, the one that has moved on is at fault, and can say at which image. */
        const size_t culprit = m->fresh ? i : 0, other = i - culprit;
        if (!check_size(&walk->members[culprit].reader, &inputs[culprit]->image,
                        walk->members[other].reader.report.subject, &inputs[other]->image, false))
            return false;
    }
    return true;
}

/* A reader that is told that it has given the wanted image checks what it must, and stops. */
static void finish_readers(struct walk *walk)
{
    for (struct member *m = walk->members; m < walk->end; m++) {
        m->reader.wanted = (uint32_t)m->reader.number;
        if (m->reader.pending && !any_failed(walk))
            reader_next(&m->reader);
    }
}

/* -image counts steps, since an input with one image is in all of them. */
static bool walk_through(struct run *run, struct walk *walk, join_fn *join, const void *context)
{
    const uint32_t wanted = *(const uint32_t *)settings_of(&run->settings, &image_options);
    while (!(wanted && walk->step == wanted) && advance(walk)) {
        if (walk->step == 1 && wanted != 1 && !copy_from_pipes(walk))
            return false;
        if (walk->step < wanted)
            continue;
        struct raster *inputs[IN_STEP_MAX];
        if (!take_values(walk, inputs))
            return false;
        if (!run->tool->write(&run->output, join(context, inputs)) || any_failed(walk))
            return false;
        run->output.written++;
    }
    finish_readers(walk);
    if (!run->output.written && !any_failed(walk))
        report_error(&walk->members[0].reader.report,
                     "no image %" PRIu32 ": the longest input has %" PRIu64 " image%s", wanted,
                     walk->step - 1, plural(walk->step - 1));
    return true;
}

bool tool_in_step(struct run *run, char *const *operands, size_t count, join_fn *join,
                  const void *context)
{
    struct walk walk = {0};
    bool sound = true;
    check_operands(operands, count);
    walk.end = walk.members;
    for (size_t i = 0; sound && i < count; i++) {
        struct member *m = walk.end++;
        sound = tool_open(run, &m->reader, operands[i]);
        m->is_file = sound && m->reader.source->seekable;
        m->reader.wanted = 0;
        m->copy_pool.report = &m->reader.report;
    }
    sound = sound && walk_through(run, &walk, join, context);
    for (struct member *m = walk.members; m < walk.end; m++) {
        pool_clear(&m->copy_pool);
        sound &= tool_close(run, &m->reader);
    }
    return sound;
}
