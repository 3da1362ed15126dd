/*
 * Runs independent jobs on several threads, and gives their results in order. This is the only
 * module that knows of threads. A job has three steps:
 *
 *   1. `prepare` fills it in, on the calling thread. It may read a source or a raster.
 *   2. `run` does the work, on any thread. It changes nothing but the job and what was set aside
 *      for that job alone. It makes no notes: it counts what deserves one, for step 3.
 *   3. jobs_next returns it to the calling thread, which uses or writes the result.
 *
 *     struct jobs *jobs = jobs_new(pool, &plan);
 *     for (const struct chunk *chunk; (chunk = jobs_next(jobs));)
 *         sink_write(sink, chunk->packed->data, chunk->packed->size);
 *     return !pool->report->failed;
 *
 * Later jobs are prepared and run while an earlier one is used. An error in step 1 or 2 is held
 * back until that job's turn, so the first error is the same for any number of threads.
 */
#ifndef IO_JOBS_H
#define IO_JOBS_H

#include "io/pool.h"

/* Two, so that a thread finds more work while its last result waits its turn. */
enum { JOBS_PER_THREAD = 2 };

/*
 * The first member of the caller's own struct. Each thread has JOBS_PER_THREAD of those. Each
 * starts as zeros and is used again, so that scratch memory in it is allocated only once.
 */
struct job {
    void *context;        /* the plan's */
    struct report report; /* where `run` reports an error */
    struct pool pool;     /* for scratch and results; it reports to `report` */

    /* Private. */
    struct jobs *owner;
    struct job *next_waiting;
    enum { JOB_WAITING, JOB_RUNNING, JOB_DONE } state;
};

struct job_plan {
    size_t job_size; /* of the struct that embeds struct job */
    /*
     * Returns false if there is no job to do for now, and after an error, which it reports to the
     * job or to the pool given to jobs_new. With no error, it is asked again later.
     */
    bool (*prepare)(struct job *job);
    void (*run)(struct job *job);
    void *context;
    /*
     * About how many bytes all the jobs go through. There is at most one thread for each
     * JOBS_BYTES_PER_THREAD, so a small image starts none. Multiply it for very costly work. With
     * 0, every job runs on the calling thread.
     */
    uint64_t bytes;
};

#define JOBS_BYTES_PER_THREAD (256 * KIB)

/* Clearing the pool first waits for any job that is running, so a caller may stop at any time. */
struct jobs *jobs_new(struct pool *pool, const struct job_plan *plan);

/*
 * Returns the oldest job, finished. It is the caller's until the next call. Returns NULL if there
 * is none left, if it failed, which the pool's report then says, or if `jobs` is NULL.
 */
void *jobs_next(struct jobs *jobs);

/* Hands out as many jobs as there is room for, and does not wait. It ends a result's use. */
void jobs_start(struct jobs *jobs);

/* Does every job that `prepare` has to give, for jobs that put their results in place. */
bool jobs_finish(struct jobs *jobs);

/* Forgets the jobs that were prepared but not returned yet, and their errors. */
void jobs_cancel(struct jobs *jobs);

/* How many threads may share these jobs, the caller's included. No result may depend on it. */
size_t jobs_threads(const struct jobs *jobs);

enum { THREADS_DEFAULT_MAX = 16, THREADS_MAX = 256 };

/* Sets how many threads the process may have. 0 means one for each CPU, up to the default cap. */
void jobs_allow_threads(size_t count);

#endif
