#include "cli/new_file.h"

#include "io/calls.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* NOLINTNEXTLINE(readability-redundant-declaration): only some systems declare it. */
extern char **environ;

#define HIDDEN_NAME ".pfmutils.XXXXXX"

/* The file that is being written, or NULL. A signal's handler reads it. */
static char *volatile hidden_path;

static void remove_and_die(int number)
{
    if (hidden_path)
        unlink(hidden_path);
    signal(number, SIG_DFL);
    raise(number);
}

/* A command may well stop reading early, so a closed pipe is no cause to end. */
static void set_signals(void)
{
    static const int fatal[] = {SIGHUP, SIGINT, SIGTERM};
    for (size_t i = 0; i < COUNT_OF(fatal); i++)
        if (signal(fatal[i], remove_and_die) == SIG_IGN)
            signal(fatal[i], SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGCHLD, SIG_DFL);
}

static bool fail(const struct new_file *file, const char *action, int error)
{
    if (error == EEXIST)
        return FAIL(file->pool->report, "%.800s exists already; -force replaces it", file->path);
    return FAIL(file->pool->report, "cannot %s %.800s: %s", action, file->path, strerror(error));
}

static void remove_hidden(void)
{
    unlink(hidden_path);
    hidden_path = NULL;
}

static int create_hidden(const struct new_file *file)
{
    const char *slash = strrchr(file->path, '/');
    const size_t folder = slash ? (size_t)(slash + 1 - file->path) : 0;
    char *path = pool_bytes(file->pool, folder + sizeof HIDDEN_NAME);
    if (!path)
        return -1;
    memcpy(path, file->path, folder);
    memcpy(path + folder, HIDDEN_NAME, sizeof HIDDEN_NAME);
    const int fd = mkstemp(path);
    if (fd < 0) {
        fail(file, "create", errno);
        return -1;
    }
    hidden_path = path;
    const mode_t mask = umask(0);
    umask(mask);
    fchmod(fd, 0666 & ~mask);
    return fd;
}

/* Returns an errno value. */
static int spawn(struct new_file *file, int input, int output)
{
    static char shell[] = "sh", flag[] = "-c";
    char *command = pool_bytes(file->pool, strlen(file->command) + 1);
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    if (!command || posix_spawn_file_actions_init(&actions))
        return ENOMEM;
    memcpy(command, file->command, strlen(file->command) + 1);
    int error = posix_spawnattr_init(&attributes);
    if (!error) {
        sigset_t ignored_here;
        sigemptyset(&ignored_here);
        sigaddset(&ignored_here, SIGPIPE);
        sigaddset(&ignored_here, SIGXFSZ);
        posix_spawnattr_setsigdefault(&attributes, &ignored_here);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
        char *const arguments[] = {shell, flag, command, NULL};
        error = posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
        if (!error)
            error = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
        if (!error)
            error = posix_spawn(&file->child, "/bin/sh", &actions, &attributes, arguments, environ);
        posix_spawnattr_destroy(&attributes);
    }
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* Takes over the file's descriptor, and returns that of a pipe to the command, or -1. */
static int start_command(struct new_file *file, int output)
{
    int ends[2] = {-1, -1};
    int error = pipe(ends) < 0 ? errno : 0;
    if (!error) {
        fcntl(ends[0], F_SETFD, FD_CLOEXEC);
        fcntl(ends[1], F_SETFD, FD_CLOEXEC);
        fcntl(output, F_SETFD, FD_CLOEXEC);
        error = spawn(file, ends[0], output);
        close(ends[0]);
        if (error)
            close(ends[1]);
    }
    close(output);
    if (error)
        fail(file, "start the command for", error);
    return error ? -1 : ends[1];
}

bool new_file_open(struct new_file *file, struct pool *pool)
{
    struct stat status;
    file->pool = pool;
    if (!file->replaces && lstat(file->path, &status) == 0)
        return fail(file, "create", EEXIST);
    set_signals();
    int fd = create_hidden(file);
    if (fd >= 0 && file->command && (fd = start_command(file, fd)) < 0)
        remove_hidden();
    if (fd >= 0)
        sink_open(&file->sink, fd);
    return fd >= 0;
}

static bool await_command(const struct new_file *file)
{
    int status;
    while (waitpid(file->child, &status, 0) < 0)
        if (errno != EINTR)
            return fail(file, "wait for the command for", errno);
    if (WIFEXITED(status) && WEXITSTATUS(status) == 0)
        return true;
    return FAIL(file->pool->report, "the command failed with %s %d, so %.800s was not written",
                WIFEXITED(status) ? "exit status" : "signal",
                WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status), file->path);
}

/* Unlike renaming, linking fails if the name is taken. Without links, we take the name first. */
static bool give_name(const struct new_file *file)
{
    if (!file->replaces) {
        if (link(hidden_path, file->path) == 0)
            return true;
        const int fd = errno == EEXIST ? -1 : call_open(file->path, O_WRONLY | O_CREAT | O_EXCL);
        if (fd < 0)
            return fail(file, "create", errno);
        close(fd);
    }
    return rename(hidden_path, file->path) == 0 || fail(file, "create", errno);
}

bool new_file_close(struct new_file *file, bool is_whole)
{
    struct sink *sink = &file->sink;
    sink_flush(sink);
    if (call_close(sink->fd) < 0 && !sink->error)
        sink->error = errno;
    if (sink->error && !(file->command && sink->error == EPIPE))
        is_whole = fail(file, "write", sink->error);
    if (file->command)
        is_whole &= await_command(file);
    is_whole = is_whole && give_name(file);
    struct stat status;
    if (is_whole && file->command && stat(file->path, &status) == 0 && !status.st_size)
        report_note(file->pool->report,
                    "%.800s is empty, since the command wrote nothing to its standard output",
                    file->path);
    remove_hidden();
    return is_whole;
}
