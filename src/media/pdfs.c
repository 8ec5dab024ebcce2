#include "media/pdfs.h"

#include "base/memory.h"
#include "base/utf8.h"
#include "sets/content.h"

#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

/* It is only reserved, and outside the budget. */
enum { TRANSCRIPT_BYTES = 64 << 20, TYPICAL_PAGE_OF_WORDS = 1024 };

/* A block of a cache. */
typedef struct {
    uint64_t file_key;
    PdfReply head;
    char text[];
} Kept;

void pdfs_open(Pdfs *pdfs) {
    for (size_t i = 0; i < PDF_JOBS; i++)
        pdfs->jobs[i].helper =
            (Helper){.program = i == PDF_CONVERTER ? OFFICE_HELPER : PDF_HELPER, .rules = pdfs->rules};
    pdfs->jobs[PDF_CONVERTER].helper.extra_shares = OFFICE_MEMORY_FACTOR - 1;
}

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
    pdfs->wish_count = 0;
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
    for (size_t i = 0; i < PDF_JOBS; i++)
        helper_stop(&pdfs->jobs[i].helper);
    pdfs_forget_private(pdfs);
    pdfs_forget(pdfs);
    free(pdfs->wishes);
    pdfs->wishes = NULL;
}

void pdfs_disown(Pdfs *pdfs) {
    for (size_t i = 0; i < PDF_JOBS; i++)
        helper_disown(&pdfs->jobs[i].helper);
    pdfs->never_waits = false;
}

PdfFile pdf_file_at(const char *path, const FileInfo *info, PdfOrigin origin) {
    return (PdfFile){path, info->size, hash_mix(slice_hash(slice_of(path)), info->version), origin};
}

/* Whatever part of a page fails, the page has failed. */
static uint64_t key_of(const PdfQuestion *question) {
    uint64_t key = hash_mix(question->file_key, hash_pair(question->topic, (uint64_t)question->page));
    return question->topic == PDF_PIXELS ? key : hash_mix(key, slice_hash(slice_of(question->text)));
}

static Cache *cache_for(Pdfs *pdfs, const PdfQuestion *question) {
    if (!pdfs->never_waits || (question->topic != PDF_WORDS && question->topic != PDF_LABELS))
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

static int open_conversion(Pdfs *pdfs, const PdfWish *wish) {
    PdfQuestion conversion = {.file_key = wish->question.file_key, .topic = PDF_CONVERSION};
    return office_open_result(&pdfs->office, set_labels(pdfs->set, wish->path).is_private,
                              recall(pdfs, &conversion).text);
}

static void start_conversion(Pdfs *pdfs, PdfJob *job, int input) {
    OfficeFile file = {path_extension(url_without_query(slice_of(job->wish.path))),
                       job->wish.origin == FROM_TEXT, set_labels(pdfs->set, job->wish.path).is_private};
    pdfs->has_private |= file.is_private;
    office_start(&job->helper, &pdfs->office, input, file);
}

/* The caller's descriptor of what the helper is to read, or -1. */
static int open_input(Pdfs *pdfs, const PdfWish *wish) {
    uint64_t key = wish->question.file_key;
    if (wish->origin != FROM_PDF && wish->question.topic != PDF_CONVERSION)
        return open_conversion(pdfs, wish);
    if (pdfs->copy_key == key)
        return dup(pdfs->copy);
    int file = set_open_file(pdfs->set, wish->path);
    if (file >= 0)
        return file;
    pdfs_forget_copy(pdfs);
    file = content_open(pdfs->set, &(Content){.path = wish->path, .size = wish->size});
    if (file < 0 || wish->origin != FROM_PDF)
        return file;
    pdfs->copy_key = key;
    pdfs->copy = file;
    return dup(file);
}

static size_t bytes_of(Rect part) {
    return (size_t)part.width * (size_t)part.height * sizeof(uint32_t);
}

void pdfs_start(Pdfs *pdfs, PdfJob *job, const PdfWish *wish) {
    const PdfQuestion *question = &wish->question;
    HelperRequest message = {0};
    memcpy(message.body, question, sizeof *question);
    int input = open_input(pdfs, wish);
    if (input < 0)
        input = file_in_memory(SLICE(""));
    size_t room =
        question->topic == PDF_PIXELS ? bytes_of(question->part) : longest_answer(cache_for(pdfs, question));
    job->wish = *wish;
    if (question->topic == PDF_CONVERSION)
        start_conversion(pdfs, job, input);
    else
        helper_ask(&job->helper, &message, input, room, (int64_t)LIMIT_PDF_SECONDS * 1000);
    close(input);
}

static PdfReply await_reply(PdfJob *job, HelperOutput *output) {
    static const PdfFault faults[] = {[HELPER_MISSING] = PDF_LACKS_HELPER,
                                      [HELPER_CRASHED] = PDF_CRASHED,
                                      [HELPER_TOO_SLOW] = PDF_TOO_SLOW,
                                      [HELPER_OUT_OF_MEMORY] = PDF_NO_MEMORY,
                                      [HELPER_CROWDED_OUT] = PDF_CROWDED_OUT};
    uint32_t topic = job->wish.question.topic;
    HelperReply message;
    PdfReply reply;
    HelperOutcome outcome = helper_finish(&job->helper, &message, output);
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
        helper_stop(&job->helper);
    return reply.fault ? (PdfReply){.fault = reply.fault} : reply;
}

static void report_page(const Pdfs *pdfs, const PdfWish *wish, PdfFault fault) {
    char buffer[256];
    Writer cause = writer_over(buffer, sizeof buffer);
    pdfs_write_fault(pdfs, fault, &cause);
    diagnostics_report(pdfs->log, SEVERITY_WARNING, &(Source){.name = slice_of(wish->path)}, NULL,
                       "page %d cannot be %s: %s", wish->question.page,
                       wish->question.topic == PDF_PIXELS ? "shown" : "read", writer_string(&cause));
}

bool pdfs_finish(Pdfs *pdfs, PdfJob *job) {
    const PdfQuestion *question = &job->wish.question;
    HelperOutput output;
    PdfReply reply = await_reply(job, &output);
    /* Nobody has missed it yet, and it is asked for again when somebody does. */
    if (reply.fault == PDF_CROWDED_OUT && job->helper.works_ahead) {
        helper_release_output(&output);
        return false;
    }
    if (may_pass((PdfFault)reply.fault))
        retries_note(pdfs->rules->retries, question->file_key);
    bool is_about_page = question->topic == PDF_PIXELS || question->topic == PDF_WORDS;
    if (reply.fault && is_about_page && recall(pdfs, question).is_pending)
        report_page(pdfs, &job->wish, (PdfFault)reply.fault);
    if (question->topic == PDF_PIXELS && !reply.fault)
        keep_pixels(pdfs, question, output.bytes);
    else
        keep(pdfs, question, (PdfFault)reply.fault,
             reply.length ? (Slice){output.bytes, reply.length} : SLICE(""));
    helper_release_output(&output);
    return true;
}

static PdfWish wish_for(const PdfFile *file, PdfTopic topic, int page) {
    PdfWish wish = {.size = file->size,
                    .origin = file->origin,
                    .question = {.file_key = file->key, .topic = topic, .page = page}};
    string_set(wish.path, sizeof wish.path, slice_of(file->path));
    return wish;
}

PdfWish pdfs_wish_for_pixels(const Pdfs *pdfs, const PdfFile *file, int page, Size whole, Rect part) {
    PdfWish wish = wish_for(file, PDF_PIXELS, page);
    wish.question.whole = whole;
    wish.question.part = part;
    memcpy(wish.question.gamma, pdfs->gamma, sizeof wish.question.gamma);
    return wish;
}

static void add_wish(Pdfs *pdfs, const PdfWish *wish) {
    uint64_t key = key_of(&wish->question);
    for (const PdfJob *job = pdfs->jobs; job < pdfs->jobs + PDF_JOBS; job++)
        if (job->helper.is_busy && key_of(&job->wish.question) == key)
            return;
    for (size_t i = 0; i < pdfs->wish_count; i++)
        if (key_of(&pdfs->wishes[i].question) == key)
            return;
    if (!pdfs->wishes)
        pdfs->wishes = calloc(MOST_PDF_WISHES, sizeof *pdfs->wishes);
    if (pdfs->wishes && pdfs->wish_count < MOST_PDF_WISHES)
        pdfs->wishes[pdfs->wish_count++] = *wish;
}

bool pdfs_take_wish(Pdfs *pdfs, bool is_conversion, PdfWish *wish) {
    for (size_t i = 0; i < pdfs->wish_count; i++) {
        if ((pdfs->wishes[i].question.topic == PDF_CONVERSION) != is_conversion)
            continue;
        *wish = pdfs->wishes[i];
        memmove(&pdfs->wishes[i], &pdfs->wishes[i + 1], (--pdfs->wish_count - i) * sizeof *wish);
        return true;
    }
    return false;
}

bool pdfs_may_convert_ahead(const Pdfs *pdfs) {
    return budget_has_room(pdfs->rules->budget, OFFICE_USUAL_BYTES);
}

static void wait_in_background(Pdfs *pdfs, PdfJob *job, const PdfWish *wish) {
    enum { GLANCE = 50, PAUSE = 500 };
    size_t usual_bytes = job == &pdfs->jobs[PDF_CONVERTER] ? OFFICE_USUAL_BYTES : OFFICE_USUAL_BYTES / 4;
    helper_set_ahead(&job->helper, true);
    for (int pause = 0; !atomic_load(pdfs->should_stop); pause = int_max(0, pause - GLANCE)) {
        if (job->helper.is_busy && !helper_time_left(&job->helper)) {
            if (pdfs_finish(pdfs, job))
                return;
            pause = PAUSE;
        }
        if (!job->helper.is_busy && !pause && budget_has_room(pdfs->rules->budget, usual_bytes))
            pdfs_start(pdfs, job, wish);
        poll(&(struct pollfd){job->helper.is_busy ? job->helper.socket : -1, POLLIN, 0}, 1, GLANCE);
    }
    helper_stop(&job->helper);
}

void pdfs_wait_for(Pdfs *pdfs, const PdfWish *wish) {
    PdfJob *job = &pdfs->jobs[wish->question.topic == PDF_CONVERSION ? PDF_CONVERTER : 0];
    if (pdfs->should_stop) {
        wait_in_background(pdfs, job, wish);
        return;
    }
    pdfs_start(pdfs, job, wish);
    pdfs_finish(pdfs, job);
}

void pdfs_give_head_start(Pdfs *pdfs, const PdfFile *file) {
    PdfWish wish = wish_for(file, PDF_GLANCE, 0);
    pdfs_start(pdfs, &pdfs->jobs[0], &wish);
    pdfs->is_used = pdfs->has_head_start = true;
}

static PdfAnswer ask(Pdfs *pdfs, const PdfWish *wish) {
    Helper *first = &pdfs->jobs[0].helper;
    if (pdfs->has_head_start && first->is_busy && !helper_time_left(first))
        pdfs_finish(pdfs, &pdfs->jobs[0]);
    PdfAnswer answer = recall(pdfs, &wish->question);
    if (!answer.is_pending)
        return answer;
    if (pdfs->never_waits)
        add_wish(pdfs, wish);
    else
        pdfs_wait_for(pdfs, wish);
    return recall(pdfs, &wish->question);
}

/* Its result may have made room for others since. */
static PdfAnswer ask_for_conversion(Pdfs *pdfs, const PdfWish *wish) {
    PdfAnswer answer = recall(pdfs, &wish->question);
    int result = answer.text.length ? open_conversion(pdfs, wish) : -1;
    if (result >= 0)
        close(result);
    else if (answer.text.length)
        cache_clear(&pdfs->answers);
    return ask(pdfs, wish);
}

PdfAnswer pdfs_ask(Pdfs *pdfs, const PdfFile *file, PdfTopic topic, int page, Slice text) {
    PdfWish wish = wish_for(file, PDF_CONVERSION, 0);
    pdfs->is_used = true;
    PdfAnswer conversion = file->origin != FROM_PDF ? ask_for_conversion(pdfs, &wish) : (PdfAnswer){0};
    conversion.is_being_converted = conversion.is_pending;
    if (conversion.is_pending || conversion.fault || topic == PDF_CONVERSION)
        return conversion;
    wish.question.topic = topic;
    wish.question.page = page;
    string_set(wish.question.text, sizeof wish.question.text, text);
    return ask(pdfs, &wish);
}

bool pdfs_are_reading(const Pdfs *pdfs) {
    for (const PdfJob *job = pdfs->jobs; job < pdfs->jobs + PDF_READERS; job++)
        if (job->helper.is_busy && job->wish.question.topic == PDF_WORDS)
            return true;
    return pdfs->wish_count;
}

int pdfs_percent(const Pdfs *pdfs, const PdfFile *file) {
    const PdfJob *job = &pdfs->jobs[PDF_CONVERTER];
    return job->helper.is_busy && job->wish.question.file_key == file->key ? office_percent(&job->helper) : 0;
}

void pdfs_write_fault(const Pdfs *pdfs, PdfFault fault, Writer *out) {
    static const char *const texts[PDF_FAULT_COUNT] = {
        [PDF_OK] = "it has no fault",
        [PDF_DAMAGED] = "it is damaged, or was not copied whole",
        [PDF_LOCKED] = "it has a password; save it again without one",
        [PDF_TOO_LARGE] = "it is larger than 2 GB",
        [PDF_NO_ROOM] = "there is not enough memory; raise --memory",
        [PDF_CRASHED] = "the program that reads it crashed or was killed",
        [PDF_CROWDED_OUT] = CROWDED_OUT_TEXT,
        [PDF_LACKS_HELPER] = "it needs the package placard-pdf",
        [PDF_NOT_CONVERTED] =
            "LibreOffice cannot open it: it has a password, or is damaged; save it as a PDF",
        [PDF_CONVERSION_NOT_STORED] = "there is no room to convert it; see --cache-dir, or save it as a PDF"};
    size_t megabytes = helper_memory_limit(pdfs->rules) >> 20,
           total = helper_total_memory_limit(pdfs->rules) >> 20;
    switch (fault) {
    case PDF_TOO_LONG: writer_format(out, "it has more than %d pages", LIMIT_PDF_PAGES); break;
    case PDF_TOO_SLOW:
        writer_format(out, "it takes longer than the limit of %d seconds", LIMIT_PDF_SECONDS);
        break;
    case PDF_NO_MEMORY:
    case PDF_CONVERSION_NO_MEMORY:
        megabytes *= fault == PDF_NO_MEMORY ? 1 : OFFICE_MEMORY_FACTOR;
        writer_format(out, "it needs more memory than the limit of %zu MB; raise --%s",
                      megabytes <= total ? megabytes : total,
                      megabytes <= total ? "helper-memory" : "all-helpers-memory");
        break;
    case PDF_CONVERSION_TOO_SLOW:
        writer_format(out, "converting it takes longer than the limit of %d seconds; save it as a PDF",
                      LIMIT_OFFICE_SECONDS);
        break;
    default: writer_put_string(out, texts[fault]); break;
    }
}
