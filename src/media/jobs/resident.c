#include "media/jobs/resident.h"

#include "sources/sets/files.h"

#include <stdio.h>

static size_t bytes_in(Slice status, const char *key) {
    Slice line = slice_skip(status, slice_find(status, slice_of(key)));
    int kilobytes = 0;
    slice_cut_word(&line);
    slice_to_integer(slice_cut_word(&line), 0, INT32_MAX, &kilobytes);
    return (size_t)kilobytes << 10;
}

static void add_family(Resident *sum, pid_t process, int generations) {
    char path[64], buffer[4096];
    Slice text = {buffer, 0};
    snprintf(path, sizeof path, "/proc/%d/status", process);
    file_read(path, buffer, sizeof buffer, &text.length);
    sum->own += bytes_in(text, "RssAnon:") + bytes_in(text, "RssShmem:");
    sum->in_files += bytes_in(text, "RssFile:");
    snprintf(path, sizeof path, "/proc/%d/task/%d/children", process, process);
    text.length = 0;
    if (generations)
        file_read(path, buffer, sizeof buffer, &text.length);
    for (int child; slice_to_integer(slice_cut_word(&text), 1, INT32_MAX, &child);)
        add_family(sum, child, generations - 1);
}

Resident resident_of_family(pid_t process) {
    enum { GENERATIONS = 3 };
    Resident sum = {0};
    add_family(&sum, process, GENERATIONS);
    return sum;
}
