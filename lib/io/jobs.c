#include "io/jobs.h"

#include "io/system.h"

#include <pthread.h>

struct jobs {
    struct job_plan plan;
    struct report *report;
    size_t threads;
    size_t capacity, oldest, count; /* of `ring`, and the part of it that has been prepared */
    bool stopped;                   /* the newest job could not be prepared */
    struct job *ring[];
};

/* The workers serve every struct jobs, and live until the process ends. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t job_added = PTHREAD_COND_INITIALIZER, job_done = PTHREAD_COND_INITIALIZER;
static struct job *waiting; /* oldest first; the lock guards this list and each job's state */

/* Only the main thread uses these. */
static size_t threads_allowed, workers;

void jobs_allow_threads(size_t count)
{
    threads_allowed = count;
}

/* Returns the link that points to a waiting job, or for NULL the link at the end of the list. */
static struct job **link_to(const struct job *job)
{
    struct job **link = &waiting;
    while (*link != job)
        link = &(*link)->next_waiting;
    return link;
}

/* The caller holds the lock, which is let go while the job runs. */
static void run_waiting(struct job *job)
{
    *link_to(job) = job->next_waiting;
    job->state = JOB_RUNNING;
    pthread_mutex_unlock(&lock);
    job->owner->plan.run(job);
    pthread_mutex_lock(&lock);
    job->state = JOB_DONE;
    pthread_cond_signal(&job_done);
}

static void *work(void *unused)
{
    pthread_mutex_lock(&lock);
    for (;;) {
        while (!waiting)
            pthread_cond_wait(&job_added, &lock);
        run_waiting(waiting);
    }
    return unused;
}

/* A worker is started only once there is a job for it, beside the one for the main thread. */
static void submit(struct jobs *jobs, struct job *job)
{
    pthread_mutex_lock(&lock);
    job->state = JOB_WAITING;
    job->next_waiting = NULL;
    *link_to(NULL) = job;
    pthread_mutex_unlock(&lock);
    if (jobs->count == 1)
        return;
    pthread_cond_signal(&job_added);
    if (workers + 1 >= at_most(at_most(jobs->count, jobs->threads), threads_allowed))
        return;
    if (system_start_thread(work))
        workers++;
    else
        threads_allowed = workers + 1;
}

/* Rather than sleep, the main thread runs jobs too. */
static void await(struct job *job)
{
    pthread_mutex_lock(&lock);
    while (job->state != JOB_DONE) {
        if (job->state == JOB_WAITING)
            run_waiting(job);
        else if (waiting)
            run_waiting(waiting);
        else
            pthread_cond_wait(&job_done, &lock);
    }
    pthread_mutex_unlock(&lock);
}

static struct job *take_oldest(struct jobs *jobs)
{
    struct job *job = jobs->ring[jobs->oldest];
    jobs->oldest = (jobs->oldest + 1) % jobs->capacity;
    jobs->count--;
    return job;
}

void jobs_cancel(struct jobs *jobs)
{
    pthread_mutex_lock(&lock);
    for (size_t i = 0; i < jobs->count; i++) {
        struct job *job = jobs->ring[(jobs->oldest + i) % jobs->capacity];
        if (job->state == JOB_WAITING) {
            *link_to(job) = job->next_waiting;
            job->state = JOB_DONE;
        }
    }
    while (jobs->count) {
        const struct job *job = take_oldest(jobs);
        while (job->state != JOB_DONE)
            pthread_cond_wait(&job_done, &lock);
    }
    pthread_mutex_unlock(&lock);
    jobs->stopped = false;
}

static void release(void *object)
{
    struct jobs *jobs = object;
    jobs_cancel(jobs);
    /* A stream's next image will want the same scratch memory, and fresh pages are slow. */
    system_keep_freed_memory();
    for (size_t i = 0; i < jobs->capacity; i++)
        if (jobs->ring[i])
            pool_clear(&jobs->ring[i]->pool);
}

struct jobs *jobs_new(struct pool *pool, const struct job_plan *plan)
{
    const uint64_t useful = plan->bytes / JOBS_BYTES_PER_THREAD;
    if (useful > 1 && !threads_allowed)
        threads_allowed = at_most(system_cpu_count(), THREADS_DEFAULT_MAX);
    const size_t threads = useful > 1 ? at_most(useful, threads_allowed) : 1;
    const size_t capacity = threads > 1 ? threads * JOBS_PER_THREAD : 1;
    const size_t size = sizeof(struct jobs) + capacity * sizeof(struct job *);
    struct jobs *jobs = pool_object_released_first(pool, size, release);
    if (!jobs)
        return NULL;
    *jobs = (struct jobs){*plan, pool->report, threads, .capacity = capacity};
    for (size_t i = 0; i < capacity; i++) {
        struct job *job = jobs->ring[i] = pool_object(pool, plan->job_size, NULL);
        if (!job)
            return NULL;
        job->context = plan->context;
        job->pool.report = &job->report;
        job->owner = jobs;
    }
    return jobs;
}

/* Adds a job to the ring, and returns whether to ask for another. */
static bool prepare_one(struct jobs *jobs)
{
    struct job *job = jobs->ring[(jobs->oldest + jobs->count) % jobs->capacity];
    job->report.failed = false;
    const bool prepared = jobs->plan.prepare(job);
    if (jobs->report->failed) {
        report_error(&job->report, "%s", jobs->report->error);
        jobs->report->failed = false;
    }
    if (job->report.failed) {
        job->state = JOB_DONE;
        jobs->stopped = true;
        jobs->count++;
        return false;
    }
    if (!prepared)
        return false;
    jobs->count++;
    if (jobs->threads > 1) {
        submit(jobs, job);
    } else {
        jobs->plan.run(job);
        job->state = JOB_DONE;
    }
    return true;
}

void jobs_start(struct jobs *jobs)
{
    while (!jobs->stopped && jobs->count < jobs->capacity && prepare_one(jobs))
        continue;
}

void *jobs_next(struct jobs *jobs)
{
    if (!jobs || jobs->report->failed)
        return NULL;
    jobs_start(jobs);
    if (!jobs->count)
        return NULL;
    struct job *job = take_oldest(jobs);
    await(job);
    if (!job->report.failed)
        return job;
    report_error(jobs->report, "%s", job->report.error);
    jobs_cancel(jobs);
    return NULL;
}

bool jobs_finish(struct jobs *jobs)
{
    while (jobs_next(jobs))
        continue;
    return jobs && !jobs->report->failed;
}

size_t jobs_threads(const struct jobs *jobs)
{
    return jobs->threads;
}
