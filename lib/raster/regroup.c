/* The source is taken in chunks of whole periods. Each is stored with its groups one by one. */
#include "raster/regroup.h"

#include "io/spool.h"
#include "raster/turn.h"

/* A chunk gives each group a piece that is worth a read, as far as its own size allows. */
#define PIECE_SIZE (16 * KIB)
#define CHUNK_MAX (2 * MIB)

struct regrouped {
    struct mingling mingling;
    size_t chunk_periods;
    struct report fault; /* of the spool */
    struct pool spool_pool;
    struct spool *spool;
};

static void release(void *object)
{
    pool_clear(&((struct regrouped *)object)->spool_pool);
}

static void sort_chunk(uint8_t *to, const uint8_t *from, const struct mingling *mingling,
                       size_t periods)
{
    const size_t stretch = mingling->stretch, groups = mingling->period / stretch;
    const size_t rest = mingling->period % stretch;
    const ptrdiff_t step = (ptrdiff_t)mingling->period;
    copy_transposed(to, (ptrdiff_t)(periods * stretch), from, step, stretch, periods, groups);
    if (rest)
        copy_transposed(to + groups * stretch * periods, 0, from + groups * stretch, step, rest,
                        periods, 1);
}

static bool fill_spool(struct regrouped *r, struct source *source, struct pool *scratch)
{
    const struct mingling *mingling = &r->mingling;
    uint8_t *mingled = pool_bytes(scratch, r->chunk_periods * mingling->period);
    uint8_t *sorted = pool_bytes(scratch, r->chunk_periods * mingling->period);
    r->spool = spool_new(&r->spool_pool, SIZE_HUGE);
    if (r->fault.failed)
        return false;
    spool_cap(r->spool, 0);
    for (uint64_t done = 0; done < mingling->periods; done += r->chunk_periods) {
        const size_t periods = at_most(mingling->periods - done, r->chunk_periods);
        const size_t size = periods * mingling->period;
        if (!source_read_at(source, mingling->start + done * mingling->period, mingled, size))
            return false;
        sort_chunk(sorted, mingled, mingling, periods);
        if (!spool_append(r->spool, sorted, size))
            return false;
    }
    return true;
}

struct regrouped *regroup(struct pool *pool, struct source *source, const struct mingling *mingling)
{
    struct regrouped *r = pool_object(pool, sizeof *r, release);
    if (!r)
        return NULL;
    r->mingling = *mingling;
    r->chunk_periods = at_most(divide_up(CHUNK_MAX, mingling->period),
                               (size_t)divide_up(PIECE_SIZE, mingling->stretch));
    r->spool_pool.report = &r->fault;
    struct pool scratch = {.report = &r->fault};
    const bool filled = fill_spool(r, source, &scratch);
    pool_clear(&scratch);
    if (!filled)
        release(r);
    return filled ? r : NULL;
}

bool regrouped_read(const struct regrouped *r, uint64_t group, uint64_t offset, void *to,
                    size_t size, struct report *report)
{
    const struct mingling *mingling = &r->mingling;
    const size_t before = (size_t)group * mingling->stretch;
    const size_t stretch = at_most(mingling->period - before, mingling->stretch);
    const size_t piece = r->chunk_periods * stretch;
    for (size_t done = 0, part; done < size; done += part) {
        const uint64_t first = (offset + done) / piece * r->chunk_periods;
        const size_t periods = at_most(mingling->periods - first, r->chunk_periods);
        const size_t within = (size_t)((offset + done) % piece);
        const uint64_t at = first * mingling->period + periods * before + within;
        part = at_most(size - done, piece - within);
        if (!spool_read(r->spool, at, (uint8_t *)to + done, part))
            return FAIL(report, "%s", r->fault.error);
    }
    return true;
}
