/* Results and errors come in order, whichever thread is first. */
#include "io/jobs.h"

#include <stdio.h>
#include <stdlib.h>

enum { COUNT = 300, NEVER = COUNT };

struct series {
    struct report *report;
    unsigned next, bad_prepare, bad_run;
};

struct sum {
    struct job job;
    unsigned number;
    uint64_t total;
};

static uint64_t terms_of(unsigned number)
{
    return number * 7919 % 5000;
}

static bool prepare(struct job *job)
{
    struct series *series = job->context;
    if (series->next == COUNT)
        return false;
    if (series->next == series->bad_prepare)
        return FAIL(series->report, "prepare");
    ((struct sum *)job)->number = series->next++;
    return true;
}

static void run(struct job *job)
{
    struct sum *sum = (struct sum *)job;
    volatile uint64_t total = 0;
    for (uint64_t i = 1; i <= terms_of(sum->number); i++)
        total += i;
    sum->total = total;
    if (sum->number >= ((const struct series *)job->context)->bad_run)
        report_error(&job->report, "run %u", sum->number);
}

/* Takes at most `wanted` results, and expects `count` of them and then `error`. */
static void check(unsigned bad_prepare, unsigned bad_run, unsigned wanted, unsigned count,
                  const char *error)
{
    struct report report = {0};
    struct pool pool = {.report = &report};
    struct series series = {&report, 0, bad_prepare, bad_run};
    const struct job_plan plan = {sizeof(struct sum), prepare, run, &series, SIZE_HUGE};
    struct jobs *jobs = jobs_new(&pool, &plan);
    unsigned taken = 0;
    bool right = true;
    for (const struct sum *sum; taken < wanted && (sum = jobs_next(jobs)); taken++)
        right &= !report.failed && sum->total == terms_of(taken) * (terms_of(taken) + 1) / 2;
    pool_clear(&pool);
    if (right && taken == count && !strcmp(report.failed ? report.error : "", error))
        return;
    fprintf(stderr, "expected %u results and \"%s\", got %u and \"%s\"\n", count, error, taken,
            report.error);
    exit(EXIT_FAILURE);
}

int main(void)
{
    for (size_t threads = 1; threads <= 7; threads++) {
        jobs_allow_threads(threads);
        check(NEVER, NEVER, COUNT + 1, COUNT, "");
        check(41, NEVER, COUNT, 41, "prepare");
        check(41, 40, COUNT, 40, "run 40");
        check(41, 40, 40, 40, "");
    }
    return EXIT_SUCCESS;
}
