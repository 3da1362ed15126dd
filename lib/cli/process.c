#include "cli/process.h"

#include "cli/message.h"
#include "io/jobs.h"
#include "io/spool.h"
#include "text/number.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

/* A parent may have ignored or blocked SIGPIPE. A file size limit should give a message. */
static void set_signals(void)
{
    sigset_t pipe_only;
    sigemptyset(&pipe_only);
    sigaddset(&pipe_only, SIGPIPE);
    sigprocmask(SIG_UNBLOCK, &pipe_only, NULL);
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_IGN);
}

/* Each stand-in is open the wrong way round, so that it fails as the closed descriptor would. */
static void fill_closed_descriptors(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
        if (fcntl(fd, F_GETFD) >= 0)
            continue;
        if (open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) != fd) {
            message(NULL, "a standard descriptor is closed, and /dev/null cannot take its place");
            exit(EXIT_USAGE);
        }
    }
}

void process_start(void)
{
    set_signals();
    fill_closed_descriptors();
}

static void set_memory(void)
{
    const char *text = getenv("PFMUTILS_MEMORY");
    uint64_t mebibytes = SPOOL_DEFAULT_MIB;
    if (text && *text && !parse_uint(text, &mebibytes))
        usage_error("bad PFMUTILS_MEMORY \"%.40s\": it must be a whole number of MiB", text);
    const uint64_t wish = size_mul(mebibytes, MIB);
    struct rlimit limit;
    /* Aligning a huge page takes twice its size in addresses, and the rest need room too. */
    const uint64_t room = getrlimit(RLIMIT_AS, &limit) == 0 ? (uint64_t)limit.rlim_cur / 4 : wish;
    spool_allow(room < wish ? room : wish);
}

static void set_threads(void)
{
    const char *text = getenv("PFMUTILS_THREADS");
    uint64_t count = 0;
    if (text && *text && (!parse_uint(text, &count) || !count))
        usage_error("bad PFMUTILS_THREADS \"%.40s\": it must be a whole number, 1 or more", text);
    jobs_allow_threads(at_most(count, THREADS_MAX));
}

void process_set_limits(void)
{
    set_memory();
    set_threads();
}

static bool is_operand(const struct stat *file, const char *operand)
{
    struct stat in;
    const int result = strcmp(operand, "-") ? stat(operand, &in) : fstat(STDIN_FILENO, &in);
    return result == 0 && in.st_dev == file->st_dev && in.st_ino == file->st_ino;
}

enum overlap process_overlap(const char *operand)
{
    struct stat out;
    if (fstat(STDOUT_FILENO, &out) < 0 || !S_ISREG(out.st_mode) || !is_operand(&out, operand))
        return OVERLAP_NONE;
    return out.st_size ? OVERLAP_WITH_CONTENTS : OVERLAP_EMPTIED;
}

bool process_is_file(const char *operand, const char *path)
{
    struct stat file;
    return stat(path, &file) == 0 && is_operand(&file, operand);
}
