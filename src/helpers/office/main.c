/* The program placard-office. It only copies and names files. What reads them is a confined child that lives
 * for one file: one that prepares a presentation, and one with LibreOffice. */
#include "base/limits.h"
#include "base/slice.h"
#include "base/writer.h"
#include "helpers/office/converted_files.h"
#include "helpers/office/libreoffice.h"
#include "helpers/office/presentation.h"
#include "helpers/sandbox/serve.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

typedef enum { WORK_JUDGES, WORK_PREPARES, WORK_PREPARES_WITHOUT_BUILDS, WORK_DRAWS } Work;

static PdfFault do_work(Work work, const char *name, OfficeDesk *desk) {
    if (work == WORK_JUDGES)
        return presentation_is_still(name) ? PDF_OK : PDF_NOT_CONVERTED;
    if (work != WORK_DRAWS)
        return presentation_prepare(name, work == WORK_PREPARES_WITHOUT_BUILDS) ? PDF_OK : PDF_NOT_CONVERTED;
    PdfFault fault = kit_convert(name, desk);
    return fault || presentation_attach_plan(KIT_RESULT) ? fault : PDF_CONVERSION_NOT_STORED;
}

/* LibreOffice catches SIGALRM, and turns it into a crash. */
#define SIGNAL_TOO_SLOW SIGRTMIN

static bool limit_time(int seconds) {
    timer_t timer;
    struct sigevent end = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGNAL_TOO_SLOW};
    return timer_create(CLOCK_MONOTONIC, &end, &timer) == 0 &&
           timer_settime(timer, 0, &(struct itimerspec){.it_value.tv_sec = seconds}, NULL) == 0;
}

/* The child keeps no descriptor. It ends with its fault, as long as it ends in good order. */
static _Noreturn void run_child(const Task *task, Work work, const char *name, uint32_t *sandbox) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    closefrom(STDERR_FILENO + 1);
    bool is_confined = limit_time(work == WORK_DRAWS ? LIMIT_OFFICE_SECONDS : LIMIT_OFFICE_SECONDS / 4) &&
                       chdir(CONVERTED_FILES_WORK) == 0 &&
                       kit_confine(OFFICE_MEMORY_FACTOR * task->memory_limit, task->output, sandbox);
    _exit((int)(is_confined ? do_work(work, name, task->output) : PDF_CONVERSION_NOT_STORED));
}

static PdfFault fault_of_status(int status) {
    /* glibc's loader ends a process so when a thread's own variables get no memory. */
    enum { LOADER_GAVE_UP = 127 };
    if (WIFSIGNALED(status))
        return WTERMSIG(status) == SIGNAL_TOO_SLOW ? PDF_CONVERSION_TOO_SLOW : PDF_CRASHED;
    if (WEXITSTATUS(status) == HELPER_EXIT_NO_MEMORY || WEXITSTATUS(status) == LOADER_GAVE_UP)
        return PDF_CONVERSION_NO_MEMORY;
    return WEXITSTATUS(status) < PDF_FAULT_COUNT ? (PdfFault)WEXITSTATUS(status) : PDF_CRASHED;
}

static PdfFault run_confined(const Task *task, Work work, const char *name) {
    uint32_t *sandbox =
        mmap(NULL, sizeof *sandbox, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (sandbox == MAP_FAILED)
        return PDF_CONVERSION_NO_MEMORY;
    pid_t child = fork();
    if (child == 0)
        run_child(task, work, name, sandbox);
    int status = 0;
    bool has_ended = child > 0 && waitpid(child, &status, 0) == child;
    task->reply->sandbox_gaps = *sandbox;
    munmap(sandbox, sizeof *sandbox);
    return has_ended ? fault_of_status(status) : PDF_CONVERSION_NO_MEMORY;
}

/* A presentation that cannot be prepared is drawn as it is. */
static PdfFault draw(const Task *task, const char *path, Work first) {
    const char *name = strchr(path, '/') + 1;
    if (!converted_files_begin_work(task->input, path))
        return PDF_CONVERSION_NOT_STORED;
    if (first != WORK_DRAWS && run_confined(task, first, name) != PDF_OK &&
        !converted_files_begin_work(task->input, path))
        return PDF_CONVERSION_NOT_STORED;
    return run_confined(task, WORK_DRAWS, name);
}

static PdfFault convert(const Task *task, const OfficeRequest *request, const char *result) {
    char path[64];
    snprintf(path, sizeof path, CONVERTED_FILES_WORK "/document.%.7s", request->extension);
    converted_files_trim(request->cache_bytes, result);
    PdfFault fault = draw(task, path, request->is_text ? WORK_DRAWS : WORK_PREPARES);
    if (!request->is_text && (fault == PDF_CONVERSION_TOO_SLOW || fault == PDF_CONVERSION_NO_MEMORY))
        fault = draw(task, path, WORK_PREPARES_WITHOUT_BUILDS);
    if (fault == PDF_OK && !converted_files_keep(CONVERTED_FILES_WORK "/" KIT_RESULT, result))
        fault = PDF_CONVERSION_NOT_STORED;
    converted_files_end_work();
    converted_files_trim(request->cache_bytes, result);
    return fault;
}

/* The first release kept no plan. What it made of a presentation that needs none is still right. */
static bool takes_planless(const Task *task, const OfficeRequest *request, OfficeDesk *desk) {
    char name[sizeof desk->name];
    snprintf(name, sizeof name, "%.*s.pdf", (int)strcspn(desk->name, "-"), desk->name);
    if (request->is_text || !converted_files_has(name))
        return false;
    bool moves = converted_files_begin_work(task->input, CONVERTED_FILES_WORK "/deck") &&
                 run_confined(task, WORK_JUDGES, "deck") != PDF_OK;
    converted_files_end_work();
    return !moves && string_set(desk->name, sizeof desk->name, slice_of(name));
}

/* Some releases of LibreOffice show the bytes of a zip that was cut short, as text. */
static bool has_end_of_zip(int input) {
    enum { LONGEST_END = 22 + UINT16_MAX };
    char tail[LONGEST_END];
    struct stat file;
    if (fstat(input, &file) != 0)
        return false;
    ssize_t length =
        pread(input, tail, sizeof tail, file.st_size > LONGEST_END ? file.st_size - LONGEST_END : 0);
    return length > 0 && memmem(tail, (size_t)length, "PK\5\6", 4);
}

/* LibreOffice would show anything else as plain text. Word itself opens text and HTML that are called ".doc".
 */
static bool is_of_its_kind(int input, const char *extension) {
    char bytes[2];
    Slice start = {bytes, pread(input, bytes, sizeof bytes, 0) == sizeof bytes ? sizeof bytes : 0};
    bool is_container =
        (slice_is(start, "PK") && has_end_of_zip(input)) || slice_equal(start, SLICE("\xD0\xCF"));
    return is_container || (start.length && (slice_is(start, "{\\") || !strcmp(extension, "doc")));
}

static PdfFault provide(const Task *task, OfficeDesk *desk) {
    OfficeRequest request;
    memcpy(&request, task->request->body, sizeof request);
    if (chdir(desk->cache) != 0)
        return PDF_CONVERSION_NOT_STORED;
    if (!is_of_its_kind(task->input, request.extension) ||
        !converted_files_name(task->input, request.is_text, desk))
        return PDF_DAMAGED;
    if (converted_files_has(desk->name))
        return PDF_OK;
    int lock = converted_files_lock();
    PdfFault fault = converted_files_has(desk->name) || takes_planless(task, &request, desk)
                         ? PDF_OK
                         : convert(task, &request, desk->name);
    close(lock);
    return fault;
}

static void answer(const Task *task) {
    /* The child can write to the shared one. */
    OfficeDesk desk, *shared = task->output;
    memcpy(&desk, shared, sizeof desk);
    PdfReply reply = {.fault = provide(task, &desk)};
    reply.length = (uint32_t)strlen(desk.name);
    memcpy(shared->name, desk.name, sizeof desk.name);
    memcpy(task->reply->body, &reply, sizeof reply);
}

int main(int argc, char **argv) {
    serve_requests_without_sandbox(argc, argv, answer);
}
