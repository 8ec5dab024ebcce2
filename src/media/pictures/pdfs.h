/* What the helpers have said about PDFs. An office file counts as the PDF that it is converted to.
 *
 * A question gets its answer from a cache. If that has none, it becomes a job. A script waits for that, and a
 * screen is told that the answer is pending. */
#pragma once

#include "media/jobs/jobs.h"
#include "media/pictures/office.h"
#include "media/pictures/pdf_protocol.h"
#include "media/pictures/tiles.h"
#include "sources/sets/set.h"

#define PDF_HELPER "placard-pdf"

typedef enum { FROM_PDF, FROM_PRESENTATION, FROM_TEXT } PdfOrigin;

typedef struct {
    const char *path; /* one that set_find has passed */
    uint64_t size, key;
    PdfOrigin origin;
    Asker *asker; /* who wants to know; may be NULL */
} PdfFile;

typedef struct {
    bool is_pending, is_being_converted;
    PdfFault fault;
    Slice text; /* holds until the next answer comes */
} PdfAnswer;

/* The owner sets the first seven, and leaves the rest zero. */
typedef struct {
    const DocumentSet *set;
    JobQueue *jobs;
    const Diagnostics *log;
    OfficeOptions office;
    Cache answers;
    Cache *tiles; /* these two are NULL where nothing is drawn */
    const uint8_t *gamma;

    bool has_private; /* a file that was for one visitor has been converted */
    Cache transcript; /* on a screen, the words that a command is waiting for */
    TileHistory drawn;
    uint64_t copy_key; /* a file from a zip or a server is copied for the helper only once */
    int copy;
} Pdfs;

void pdfs_close(Pdfs *pdfs);
/* For a new set: a stick that was pulled in mid-page may be sound. */
void pdfs_forget(Pdfs *pdfs);
void pdfs_forget_private(Pdfs *pdfs);
void pdfs_forget_transcript(Pdfs *pdfs);
void pdfs_forget_copy(Pdfs *pdfs);
/* Forgets what has gone wrong with the file. */
void pdfs_retry(Pdfs *pdfs, uint64_t file_key);

PdfFile pdf_file_at(const char *path, const FileInfo *info, PdfOrigin origin, Asker *asker);
/* `text` and `page` are for the topics that have them. Not for pixels. */
PdfAnswer pdfs_ask(Pdfs *pdfs, const PdfFile *file, PdfTopic topic, int page, Slice text);
/* The same, but only from the cache. For pixels it gives the fault that the page has had. */
PdfAnswer pdfs_recall(Pdfs *pdfs, const PdfFile *file, PdfTopic topic, int page);
/* Whether the words of some page are on their way. */
bool pdfs_are_reading(const Pdfs *pdfs);
/* How far the conversion of the file is. */
int pdfs_percent(const Pdfs *pdfs, const PdfFile *file);

static inline TileSet pdf_tile_set(uint64_t file_key, int page, Size whole) {
    return (TileSet){hash_pair(file_key, (uint64_t)page), whole};
}
/* Of the job that draws any part of that page. */
uint64_t pdf_drawing_key(const PdfFile *file, int page);
/* Has `part` of the page drawn into tiles. False if no helper is free. */
bool pdfs_draw(Pdfs *pdfs, JobUrgency urgency, const PdfFile *file, int page, Size whole, Rect part);

/* A sentence about the file or the page, without its full stop. */
void pdfs_write_fault(const Pdfs *pdfs, PdfFault fault, Writer *out);
