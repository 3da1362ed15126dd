#include "compute/batches.h"

static bool prepare(struct job *job)
{
    struct batch *batch = (struct batch *)job;
    struct batched *stage = job->context;
    const struct batch_plan *plan = &stage->plan;
    const struct image *image = &stage->raster.image;
    if (stage->next == image_pixels(image))
        return false;
    batch->first = stage->next;
    batch->count = at_most(image_pixels(image) - stage->next, plan->pixels);
    batch->losses = (struct losses){.watches_integers = plan->watches_integers};
    if (!batch->scratch)
        batch->scratch = pool_object(&job->pool, at_most(plan->scratch_size, SIZE_MAX / 2), NULL);
    if (!batch->room && !stage->is_direct)
        batch->room = pool_bytes(&job->pool, size_mul(plan->pixels, image_pixel_size(image)));
    batch->pixels = stage->is_direct ? stage->direct : batch->room;
    /* An input may fail in a report of its own. The batches before this one still come out. */
    batch->is_loaded = batch->scratch && batch->pixels && plan->load(stage, batch);
    stage->next = batch->is_loaded ? stage->next + batch->count : image_pixels(image);
    return true;
}

static void run(struct job *job)
{
    const struct batched *stage = job->context;
    struct batch *batch = (struct batch *)job;
    if (batch->is_loaded)
        stage->plan.make(stage, batch);
}

/* The reader wants `count` more pixels at `to`. */
static bool take_batch(struct batched *stage, void *to, size_t count)
{
    const uint64_t pixels = image_pixels(&stage->raster.image);
    const bool wants_all = count >= at_most(pixels - stage->next, stage->plan.pixels);
    stage->direct = to;
    stage->is_direct = wants_all && jobs_threads(stage->jobs) == 1;
    const struct batch *batch = stage->current = jobs_next(stage->jobs);
    if (!batch || !batch->is_loaded)
        return false;
    stage->losses.overflowed |= batch->losses.overflowed;
    stage->losses.rounded |= batch->losses.rounded;
    /* Threads read ahead, so an earlier note would have no fixed place among those of the inputs.
     */
    if (batch->first + batch->count == pixels)
        result_note_losses(&stage->losses, stage->plan.keep_helps, raster_report(&stage->raster));
    return true;
}

static bool read_batched(struct raster *raster, uint64_t first, size_t count, void *to)
{
    struct batched *stage = (struct batched *)raster;
    const size_t size = image_pixel_size(&raster->image);
    for (size_t done = 0, part; done < count; done += part) {
        uint8_t *out = (uint8_t *)to + done * size;
        const struct batch *batch = stage->current;
        const bool is_used_up = !batch || first + done == batch->first + batch->count;
        if (is_used_up && !take_batch(stage, out, count - done))
            return false;
        batch = stage->current;
        const size_t within = (size_t)(first + done - batch->first);
        part = at_most(count - done, batch->count - within);
        if (!stage->is_direct)
            memcpy(out, (const uint8_t *)batch->pixels + within * size, part * size);
    }
    return true;
}

void *batched_new(struct pool *pool, size_t size, const struct image *image)
{
    return raster_new(pool, size, image, read_batched, false);
}

bool batched_start(struct batched *stage, const struct batch_plan *plan)
{
    const struct image *image = &stage->raster.image;
    stage->plan = *plan;
    stage->plan.pixels = at_most(image_pixels(image), plan->pixels);
    const uint64_t batches =
        stage->plan.pixels ? divide_up(image_pixels(image), stage->plan.pixels) : 0;
    const double work = (double)image_size(image) * plan->cost;
    const double most = (double)batches * (double)JOBS_BYTES_PER_THREAD;
    const uint64_t bytes = (uint64_t)(work < most ? work : most);
    const struct job_plan jobs = {sizeof(struct batch), prepare, run, stage, bytes};
    stage->jobs = jobs_new(stage->raster.pool, &jobs);
    return stage->jobs != NULL;
}

bool ring_allocate(struct ring *ring, const struct batched *stage)
{
    const struct image *image = &ring->input->image;
    const size_t threads = jobs_threads(stage->jobs);
    const uint64_t in_work =
        (uint64_t)stage->plan.pixels * (threads > 1 ? JOBS_PER_THREAD * threads : 1);
    ring->capacity = in_work;
    if (ring->has_rows) {
        /* Unless batches are whole rows, those in work may start in the middle of one. */
        const bool straddles = stage->plan.pixels % image->width != 0;
        const uint64_t rows = divide_up(in_work, image->width) + straddles;
        ring->capacity = (ring->before + rows + ring->after) * image->width;
    }
    if (ring->capacity > image_pixels(image))
        ring->capacity = image_pixels(image);
    ring->pixels =
        pool_bytes(stage->raster.pool, size_mul(ring->capacity, image_pixel_size(image)));
    return ring->pixels != NULL;
}

bool ring_load(struct ring *ring, const struct batch *batch)
{
    struct raster *input = ring->input;
    const struct image *image = &input->image;
    uint64_t end = batch->first + batch->count;
    if (ring->has_rows)
        end = (divide_up(end, image->width) + ring->after) * image->width;
    if (end > image_pixels(image))
        end = image_pixels(image);
    for (size_t part; ring->loaded < end; ring->loaded += part) {
        const size_t place = (size_t)(ring->loaded % ring->capacity);
        part = at_most(end - ring->loaded, (size_t)ring->capacity - place);
        part = at_most(part, raster_block_pixels(input));
        if (!input->read(input, ring->loaded, part, ring->pixels + place * image_pixel_size(image)))
            return false;
    }
    return true;
}
