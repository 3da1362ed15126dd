/*
 * cuts FILE: reads each proper prefix of a small file, as a file and as a pipe, and prints the
 * lengths of those that pass. The others must be called truncated or empty.
 */
#include "formats/list.h"
#include "reading/reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static bool passes(int fd, size_t size)
{
    static struct settings none;
    struct reader reader = {.formats = ALL_FORMATS, .labels = ALL_LABELS, .settings = &none};
    if (dup2(fd, STDIN_FILENO) < 0 || !reader_open(&reader, NULL, NULL))
        abort();
    while (reader_next(&reader))
        raster_drain(reader_raster(&reader));
    reader_close(&reader);
    const char *error = reader.report.error;
    /* A FITS file that is cut after an HDU with no image is a sound file with no image. */
    if (reader.report.failed && !strstr(error, size ? "truncated" : "empty") &&
        !strstr(error, "no image"))
        printf("%zu: %s\n", size, error);
    return !reader.report.failed;
}

int main(int argc, char **argv)
{
    static uint8_t bytes[16384];
    FILE *whole = fopen(argv[argc - 1], "rb"), *cut = tmpfile();
    if (!whole || !cut)
        abort();
    const size_t total = fread(bytes, 1, sizeof bytes, whole);
    for (size_t size = 0; size < total; size++) {
        int ends[2];
        if (pwrite(fileno(cut), bytes, size, 0) != (ssize_t)size ||
            lseek(fileno(cut), 0, SEEK_SET) || pipe(ends) ||
            write(ends[1], bytes, size) != (ssize_t)size || close(ends[1]))
            abort();
        const bool as_file = passes(fileno(cut), size), as_pipe = passes(ends[0], size);
        if (as_file || as_pipe)
            printf("%zu%s\n", size, as_file == as_pipe ? "" : ": a file and a pipe disagree");
        close(ends[0]);
    }
    return !total || fclose(whole) || fclose(cut);
}
