/* The program placard-pdf. */
#include "base/limits.h"
#include "helpers/pdf/actions.h"
#include "helpers/pdf/areas.h"
#include "helpers/pdf/fields.h"
#include "helpers/pdf/reader.h"
#include "helpers/pdf/survey.h"
#include "helpers/sandbox/serve.h"
#include "media/pictures/pdf_protocol.h"

#include <errno.h>
#include <math.h>
#include <sys/mman.h>
#include <sys/stat.h>

/* Poppler keeps something of each page that it has read, so the file is opened anew now and then. */
enum { QUESTIONS_FOR_ONE_OPENING = 64 };

static struct {
    uint64_t key;
    Slice bytes;
    int questions;
} file;

static void close_file(void) {
    structure_close();
    reader_close();
    if (file.bytes.data)
        munmap((void *)file.bytes.data, file.bytes.length);
    memset(&file, 0, sizeof file);
}

static PdfFault open_file(int descriptor, uint64_t key) {
    if (file.key == key && ++file.questions < QUESTIONS_FOR_ONE_OPENING)
        return PDF_OK;
    close_file();
    struct stat status;
    if (fstat(descriptor, &status) != 0 || status.st_size > LIMIT_PDF_BYTES)
        return PDF_TOO_LARGE;
    char *bytes = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    if (bytes == MAP_FAILED)
        return PDF_DAMAGED;
    file.bytes = (Slice){bytes, (size_t)status.st_size};
    PopplerOpening opening = reader_open(bytes, (int)status.st_size);
    if (opening != POPPLER_OPENED)
        return opening == POPPLER_LOCKED ? PDF_LOCKED : PDF_DAMAGED;
    file.key = key;
    return PDF_OK;
}

static void write_words(int page, Writer *out) {
    for (Slice rest = slice_of(reader_words(page)); rest.length;) {
        Slice line = slice_trim(slice_cut(&rest, '\n'));
        if (!line.length)
            continue;
        field_write(line, out);
        writer_put_byte(out, '\n');
    }
}

static PdfFault draw(const PdfQuestion *question, Writer *out) {
    Rect part = question->part;
    PageShape shape = reader_page_shape(question->page);
    size_t size = (size_t)part.width * (size_t)part.height * sizeof(uint32_t);
    if (!(shape.width > 0) || size > out->capacity)
        return PDF_DAMAGED;
    errno = 0;
    bool is_drawn = reader_draw(question->page, question->whole.width / shape.width,
                                (PageSlice){part.x, part.y, part.width, part.height}, (void *)out->buffer);
    /* Poppler leaves out in silence some of what it has no memory for. */
    if (errno == ENOMEM)
        return PDF_NO_MEMORY;
    bool has_gamma = question->gamma[128] != 128;
    for (size_t i = 0; has_gamma && i < size; i++)
        out->buffer[i] = (char)question->gamma[(uint8_t)out->buffer[i]];
    out->length = size;
    return is_drawn ? PDF_OK : PDF_DAMAGED;
}

static PdfFault write_from_structure(const PdfQuestion *question, Writer *out) {
    const Structure *structure = structure_open(file.bytes);
    Slice text = {question->text, strnlen(question->text, sizeof question->text)};
    if (!structure)
        return PDF_DAMAGED;
    switch (question->topic) {
    case PDF_OUTLINE: action_write_outline(structure, out); break;
    case PDF_PLACE: action_write_named_place(structure, text, out); break;
    case PDF_HIT: areas_write_hit(structure, question->page, text, out); break;
    case PDF_LINKS: areas_write_links(structure, question->page, out); break;
    default: areas_write_labels(structure, question->page, out); break;
    }
    return PDF_OK;
}

static PdfFault write_answer(const PdfQuestion *question, Writer *out) {
    switch (question->topic) {
    case PDF_SURVEY: return survey_write(file.bytes, LIMIT_PDF_PAGES, out);
    case PDF_PREVIEW: return survey_write(file.bytes, PDF_PREVIEWED_PAGES, out);
    case PDF_WORDS: write_words(question->page, out); return PDF_OK;
    case PDF_PIXELS: return draw(question, out);
    default: return write_from_structure(question, out);
    }
}

static void answer(const Task *task) {
    PdfQuestion question;
    memcpy(&question, task->request->body, sizeof question);
    Writer out = writer_over(task->output, task->output_size);
    PdfReply reply = {.fault = open_file(task->input, question.file_key)};
    if (reply.fault == PDF_OK)
        reply.fault = write_answer(&question, &out);
    reply.length = (uint32_t)out.length;
    memcpy(task->reply->body, &reply, sizeof reply);
    /* Or the file would end up in this process's memory, page by page. */
    madvise((void *)file.bytes.data, file.bytes.length, MADV_DONTNEED);
}

int main(int argc, char **argv) {
    serve_requests(argc, argv, answer);
}
