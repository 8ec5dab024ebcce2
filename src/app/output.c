#include "app/output.h"

#include "platform/replace.h"
#include "sources/sets/files.h"
#include "sources/sets/path.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

static void flush_to_stdout(void *context, Slice text) {
    (void)context;
    file_write(STDOUT_FILENO, text);
}

Writer writer_to_stdout(char buffer[STREAM_BUFFER_BYTES]) {
    return (Writer){.buffer = buffer, .capacity = STREAM_BUFFER_BYTES, .flush = flush_to_stdout};
}

void print_diagnostic(void *unused, const Diagnostic *diagnostic) {
    (void)unused;
    /* A file under the working directory is named as the user would type it. */
    char folder[LIMIT_URL_BYTES], buffer[2 * LIMIT_URL_BYTES];
    Diagnostic shown = *diagnostic;
    if (getcwd(folder, sizeof folder) && folder[1] && shown.file.length > strlen(folder) + 1 &&
        path_is_within(shown.file, slice_of(folder)))
        shown.file = slice_skip(shown.file, strlen(folder) + 1);
    Writer line = writer_over(buffer, sizeof buffer);
    diagnostic_write(&shown, &line);
    file_write(STDERR_FILENO, writer_text(&line));
}

int print_error(const char *subject, const char *cause) {
    print_diagnostic(
        NULL, &(Diagnostic){.severity = SEVERITY_ERROR, .file = slice_of(subject), .cause = slice_of(cause)});
    return EXIT_FAILURE;
}
