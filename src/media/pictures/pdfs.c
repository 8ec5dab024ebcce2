/* Answers are kept by file and question. The middle of the file turns a question into a job and checks its
 * reply, and the functions that ask come last. */
#include "media/pictures/pdfs.h"

#include "base/utf8.h"
#include "platform/memory.h"
#include "sources/sets/content.h"

#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

/* It is only reserved, and outside the budget. */
enum { TRANSCRIPT_BYTES = 64 << 20, TYPICAL_PAGE_OF_WORDS = 1024 };

/* The details of a job. */
typedef struct {
    char path[LIMIT_URL_BYTES];
    uint64_t size;
    PdfOrigin origin;
    PdfQuestion question;
} PdfOrder;

/* A block of a cache. */
typedef struct {
    uint64_t file_key;
    PdfReply head;
    char text[];
} Kept;

void pdfs_forget_transcript(Pdfs *pdfs) {
    memory_release(pdfs->transcript.slots, TRANSCRIPT_BYTES);
    pdfs->transcript = (Cache){0};
}

void pdfs_forget_copy(Pdfs *pdfs) {
    if (pdfs->copy_key)
        close(pdfs->copy);
    pdfs->copy_key = 0;
}

void pdfs_forget(Pdfs *pdfs) {
    if (pdfs->answers.used)
        cache_clear(&pdfs->answers);
    pdfs_forget_transcript(pdfs);
    pdfs_forget_copy(pdfs);
}

void pdfs_forget_private(Pdfs *pdfs) {
    if (!pdfs->has_private)
        return;
    pdfs->has_private = false;
    office_forget_private();
    pdfs_forget(pdfs);
}

void pdfs_close(Pdfs *pdfs) {
    pdfs_forget_private(pdfs);
    pdfs_forget(pdfs);
}

PdfFile pdf_file_at(const char *path, const FileInfo *info, PdfOrigin origin, Asker *asker) {
    return (PdfFile){path, info->size, hash_mix(slice_hash(slice_of(path)), info->version), origin, asker};
}

/* Whatever part of a page fails, the page has failed. */
static uint64_t key_of(const PdfQuestion *question) {
    uint64_t key = hash_mix(question->file_key, hash_pair(question->topic, (uint64_t)question->page));
    return question->topic == PDF_PIXELS ? key : hash_mix(key, slice_hash(slice_of(question->text)));
}

static Cache *cache_for(Pdfs *pdfs, const PdfQuestion *question) {
    if (pdfs->jobs->waits || (question->topic != PDF_WORDS && question->topic != PDF_LABELS))
        return &pdfs->answers;
    void *memory = pdfs->transcript.slots ? NULL : memory_reserve(TRANSCRIPT_BYTES);
    if (memory)
        pdfs->transcript = cache_over(memory, TRANSCRIPT_BYTES, TYPICAL_PAGE_OF_WORDS);
    return pdfs->transcript.slots ? &pdfs->transcript : &pdfs->answers;
}

static PdfAnswer recall(Pdfs *pdfs, const PdfQuestion *question) {
    const Kept *kept = cache_find(cache_for(pdfs, question), key_of(question));
    if (!kept)
        return (PdfAnswer){.is_pending = true, .text = SLICE("")};
    return (PdfAnswer){.fault = (PdfFault)kept->head.fault, .text = {kept->text, kept->head.length}};
}

PdfAnswer pdfs_recall(Pdfs *pdfs, const PdfFile *file, PdfTopic topic, int page) {
    return recall(pdfs, &(PdfQuestion){.file_key = file->key, .topic = topic, .page = page});
}

static size_t longest_answer(const Cache *cache) {
    return cache->size / 3;
}

/* The helper can still change `text`, so it is the copy that is checked. */
static void keep(Pdfs *pdfs, const PdfQuestion *question, PdfFault fault, Slice text) {
    Cache *cache = cache_for(pdfs, question);
    Kept *kept = cache_find(cache, key_of(question))
                     ? NULL
                     : cache_add(cache, key_of(question), sizeof *kept + text.length);
    if (!kept)
        return;
    kept->file_key = question->file_key;
    memcpy(kept->text, text.data, text.length);
    kept->head = (PdfReply){fault, (uint32_t)utf8_valid_length((Slice){kept->text, text.length})};
}

static bool is_fault_of(const void *block, const void *file_key) {
    const Kept *kept = block;
    return kept->head.fault && kept->file_key == *(const uint64_t *)file_key;
}

void pdfs_retry(Pdfs *pdfs, uint64_t file_key) {
    cache_remove(&pdfs->answers, is_fault_of, &file_key);
}

static bool may_pass(PdfFault fault) {
    return fault == PDF_CRASHED || fault == PDF_CROWDED_OUT || fault == PDF_TOO_SLOW ||
           fault == PDF_CONVERSION_TOO_SLOW || fault == PDF_CONVERSION_NOT_STORED;
}

static void keep_pixels(Pdfs *pdfs, const PdfQuestion *question, const uint32_t *pixels) {
    TileSet set = pdf_tile_set(question->file_key, question->page, question->whole);
    tiles_store(pdfs->tiles, set, question->part, pixels);
    tiles_remember(&pdfs->drawn, set);
}

static int open_conversion(Pdfs *pdfs, const PdfOrder *order) {
    PdfQuestion conversion = {.file_key = order->question.file_key, .topic = PDF_CONVERSION};
    return office_open_result(&pdfs->office, set_labels(pdfs->set, order->path).is_private,
                              recall(pdfs, &conversion).text);
}

/* The caller's descriptor of what the helper is to read, or -1. */
static int open_input(Pdfs *pdfs, const PdfOrder *order) {
    uint64_t key = order->question.file_key;
    if (order->origin != FROM_PDF && order->question.topic != PDF_CONVERSION)
        return open_conversion(pdfs, order);
    if (pdfs->copy_key == key)
        return dup(pdfs->copy);
    int file = set_open_file(pdfs->set, order->path);
    if (file >= 0)
        return file;
    pdfs_forget_copy(pdfs);
    file = content_open(pdfs->set, &(Content){.path = order->path, .size = order->size});
    if (file < 0 || order->origin != FROM_PDF)
        return file;
    pdfs->copy_key = key;
    pdfs->copy = file;
    return dup(file);
}

static size_t bytes_of(Rect part) {
    return (size_t)part.width * (size_t)part.height * sizeof(uint32_t);
}

static bool start_job(Job *job) {
    Pdfs *pdfs = job->order.service;
    const PdfOrder *order = job->order.details;
    const PdfQuestion *question = &order->question;
    HelperRequest message = {0};
    memcpy(message.body, question, sizeof *question);
    int input = open_input(pdfs, order);
    if (input < 0)
        input = file_in_memory(SLICE(""));
    if (question->topic == PDF_CONVERSION) {
        OfficeFile file = {path_extension(url_without_query(slice_of(order->path))),
                           order->origin == FROM_TEXT, set_labels(pdfs->set, order->path).is_private};
        pdfs->has_private |= file.is_private;
        office_start(job->helper, &pdfs->office, input, file);
    } else {
        size_t room = question->topic == PDF_PIXELS ? bytes_of(question->part)
                                                    : longest_answer(cache_for(pdfs, question));
        helper_ask(job->helper, &message, input, room, (int64_t)LIMIT_PDF_SECONDS * 1000);
    }
    close(input);
    return true;
}

static PdfReply take_reply(Helper *helper, PdfTopic topic, HelperOutput *output) {
    static const PdfFault faults[] = {[HELPER_MISSING] = PDF_LACKS_HELPER,
                                      [HELPER_CRASHED] = PDF_CRASHED,
                                      [HELPER_TOO_SLOW] = PDF_TOO_SLOW,
                                      [HELPER_OUT_OF_MEMORY] = PDF_NO_MEMORY,
                                      [HELPER_CROWDED_OUT] = PDF_CROWDED_OUT};
    HelperReply message;
    PdfReply reply;
    HelperOutcome outcome = helper_finish(helper, &message, output);
    if (outcome == HELPER_TOO_SLOW && topic == PDF_CONVERSION)
        return (PdfReply){.fault = PDF_CONVERSION_TOO_SLOW};
    if (outcome == HELPER_OUT_OF_MEMORY && topic == PDF_CONVERSION)
        return (PdfReply){.fault = PDF_CONVERSION_NO_MEMORY};
    if (outcome != HELPER_REPLIED)
        return (PdfReply){.fault = faults[outcome]};
    memcpy(&reply, message.body, sizeof reply);
    bool is_short = topic == PDF_PIXELS && !reply.fault && reply.length < output->size;
    if (reply.fault >= PDF_FAULT_COUNT || reply.length > output->size || is_short)
        reply.fault = PDF_CRASHED;
    /* Half a list of pages would lose the rest in silence. */
    if (topic == PDF_SURVEY && reply.length == output->size)
        reply.fault = PDF_NO_ROOM;
    if (reply.fault == PDF_CRASHED || reply.fault == PDF_NO_MEMORY)
        helper_stop(helper);
    return reply.fault ? (PdfReply){.fault = reply.fault} : reply;
}

static void report_page(const Pdfs *pdfs, const PdfOrder *order, PdfFault fault) {
    char buffer[256];
    Writer cause = writer_over(buffer, sizeof buffer);
    pdfs_write_fault(pdfs, fault, &cause);
    diagnostics_report(pdfs->log, SEVERITY_WARNING, &(Source){.name = slice_of(order->path)}, NULL,
                       "page %d cannot be %s: %s", order->question.page,
                       order->question.topic == PDF_PIXELS ? "shown" : "read", writer_string(&cause));
}

static bool finish_job(Job *job) {
    Pdfs *pdfs = job->order.service;
    const PdfOrder *order = job->order.details;
    const PdfQuestion *question = &order->question;
    HelperOutput output;
    PdfReply reply = take_reply(job->helper, (PdfTopic)question->topic, &output);
    /* Nobody has missed it yet, so it only waits for room again. */
    if (reply.fault == PDF_CROWDED_OUT && job->urgency == JOB_AHEAD) {
        helper_release_output(&output);
        return false;
    }
    if (may_pass((PdfFault)reply.fault))
        retries_note(pdfs->jobs->rules->retries, question->file_key);
    bool is_about_page = question->topic == PDF_PIXELS || question->topic == PDF_WORDS;
    if (reply.fault && is_about_page && recall(pdfs, question).is_pending)
        report_page(pdfs, order, (PdfFault)reply.fault);
    if (question->topic == PDF_PIXELS && !reply.fault)
        keep_pixels(pdfs, question, output.bytes);
    else
        keep(pdfs, question, (PdfFault)reply.fault,
             reply.length ? (Slice){output.bytes, reply.length} : SLICE(""));
    helper_release_output(&output);
    return true;
}

/* The second reader is for what comes after a page that takes long. */
static const JobKind reading = {PDF_HELPER, 2, .is_large = true, .start = start_job, .finish = finish_job};
static const JobKind converting = {
    OFFICE_HELPER, 1, OFFICE_MEMORY_FACTOR - 1, OFFICE_USUAL_BYTES, .start = start_job, .finish = finish_job};

static PdfOrder describe(const PdfFile *file, PdfTopic topic, int page) {
    PdfOrder order = {.size = file->size,
                      .origin = file->origin,
                      .question = {.file_key = file->key, .topic = topic, .page = page}};
    string_set(order.path, sizeof order.path, slice_of(file->path));
    return order;
}

static JobOrder order_for(Pdfs *pdfs, const PdfOrder *order) {
    const JobKind *kind = order->question.topic == PDF_CONVERSION ? &converting : &reading;
    return (JobOrder){kind, pdfs, key_of(&order->question), order, sizeof *order, .company = 0};
}

uint64_t pdf_drawing_key(const PdfFile *file, int page) {
    return key_of(&(PdfQuestion){.file_key = file->key, .topic = PDF_PIXELS, .page = page});
}

bool pdfs_draw(Pdfs *pdfs, JobUrgency urgency, const PdfFile *file, int page, Size whole, Rect part) {
    PdfOrder order = describe(file, PDF_PIXELS, page);
    order.question.whole = whole;
    order.question.part = part;
    memcpy(order.question.gamma, pdfs->gamma, sizeof order.question.gamma);
    return jobs_start_now(pdfs->jobs, urgency, order_for(pdfs, &order));
}

static PdfAnswer ask(Pdfs *pdfs, Asker *asker, const PdfOrder *order) {
    if (recall(pdfs, &order->question).is_pending)
        jobs_ask(pdfs->jobs, asker, order_for(pdfs, order));
    return recall(pdfs, &order->question);
}

/* Its result may have made room for others since. */
static PdfAnswer ask_for_conversion(Pdfs *pdfs, Asker *asker, const PdfOrder *order) {
    PdfAnswer answer = recall(pdfs, &order->question);
    int result = answer.text.length ? open_conversion(pdfs, order) : -1;
    if (result >= 0)
        close(result);
    else if (answer.text.length)
        cache_clear(&pdfs->answers);
    return ask(pdfs, asker, order);
}

PdfAnswer pdfs_ask(Pdfs *pdfs, const PdfFile *file, PdfTopic topic, int page, Slice text) {
    PdfOrder order = describe(file, PDF_CONVERSION, 0);
    PdfAnswer conversion =
        file->origin != FROM_PDF ? ask_for_conversion(pdfs, file->asker, &order) : (PdfAnswer){0};
    conversion.is_being_converted = conversion.is_pending;
    if (conversion.is_pending || conversion.fault || topic == PDF_CONVERSION)
        return conversion;
    order.question.topic = topic;
    order.question.page = page;
    string_set(order.question.text, sizeof order.question.text, text);
    return ask(pdfs, file->asker, &order);
}

bool pdfs_are_reading(const Pdfs *pdfs) {
    for (const Job *job = pdfs->jobs->first; job; job = job->next)
        if (job->order.kind == &reading &&
            ((const PdfOrder *)job->order.details)->question.topic == PDF_WORDS)
            return true;
    return false;
}

int pdfs_percent(const Pdfs *pdfs, const PdfFile *file) {
    const Job *job =
        jobs_find(pdfs->jobs, key_of(&(PdfQuestion){.file_key = file->key, .topic = PDF_CONVERSION}));
    return job && job->helper ? office_percent(job->helper) : 0;
}

void pdfs_write_fault(const Pdfs *pdfs, PdfFault fault, Writer *out) {
    static const char *const texts[PDF_FAULT_COUNT] = {
        [PDF_OK] = "it has no fault",
        [PDF_DAMAGED] = N_("it is damaged, or was not copied whole"),
        [PDF_LOCKED] = N_("it has a password; save it again without one"),
        [PDF_TOO_LARGE] = "it is larger than 2 GB",
        [PDF_NO_ROOM] = N_("there is not enough memory; raise --memory"),
        [PDF_CRASHED] = N_("the program that reads it crashed or was killed"),
        [PDF_CROWDED_OUT] = CROWDED_OUT_TEXT,
        [PDF_LACKS_HELPER] = N_("it needs the package placard-pdf"),
        [PDF_NOT_CONVERTED] =
            N_("LibreOffice cannot open it: it has a password, or is damaged; save it as a PDF"),
        [PDF_CONVERSION_NOT_STORED] =
            N_("there is no room to convert it; see --cache-dir, or save it as a PDF")};
    size_t megabytes = helper_memory_limit(pdfs->jobs->rules) >> 20,
           total = helper_total_memory_limit(pdfs->jobs->rules) >> 20;
    switch (fault) {
    case PDF_TOO_LONG: writer_format(out, "it has more than %d pages", LIMIT_PDF_PAGES); break;
    case PDF_TOO_SLOW:
        writer_format(out, N_("it takes longer than the limit of %d seconds"), LIMIT_PDF_SECONDS);
        break;
    case PDF_NO_MEMORY:
    case PDF_CONVERSION_NO_MEMORY:
        megabytes *= fault == PDF_NO_MEMORY ? 1 : OFFICE_MEMORY_FACTOR;
        writer_format(out, N_("it needs more memory than the limit of %zu MB; raise --%s"),
                      megabytes <= total ? megabytes : total,
                      megabytes <= total ? "helper-memory" : "all-helpers-memory");
        break;
    case PDF_CONVERSION_TOO_SLOW:
        writer_format(out, N_("converting it takes longer than the limit of %d seconds; save it as a PDF"),
                      LIMIT_OFFICE_SECONDS);
        break;
    default: writer_put_string(out, texts[fault]); break;
    }
}
