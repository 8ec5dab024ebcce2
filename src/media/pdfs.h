/* What the helpers have said about PDFs. An office file counts as the PDF that it is converted to.
 *
 * A question gets its answer from a cache. If that has none, a script waits for it. A screen is told that it
 * is pending, and the question is kept as a wish until view/pdf_arrivals.c has a helper free for it. */
#pragma once

#include "media/office.h"
#include "media/tiles.h"
#include "sets/set.h"

#include <stdatomic.h>

#define PDF_HELPER "placard-pdf"

/* The second reader is for what comes after a page that takes long. */
enum { PDF_READERS = 2, PDF_CONVERTER = PDF_READERS, PDF_JOBS, MOST_PDF_WISHES = 64 };

typedef enum { FROM_PDF, FROM_PRESENTATION, FROM_TEXT } PdfOrigin;

typedef struct {
    const char *path; /* one that set_find has passed */
    uint64_t size, key;
    PdfOrigin origin;
} PdfFile;

typedef struct {
    bool is_pending, is_being_converted;
    PdfFault fault;
    Slice text; /* holds until the next answer comes */
} PdfAnswer;

typedef struct {
    char path[LIMIT_URL_BYTES];
    uint64_t size;
    PdfOrigin origin;
    PdfQuestion question;
} PdfWish;

typedef struct {
    Helper helper;
    PdfWish wish; /* while that is busy */
} PdfJob;

typedef struct {
    /* The owner sets these before pdfs_open. */
    const DocumentSet *set;
    HelperRules *rules;
    const Diagnostics *log;
    OfficeOptions office;
    Cache answers;
    Cache *tiles; /* these two are NULL where nothing is drawn */
    const uint8_t *gamma;
    const atomic_bool *should_stop; /* only for work in the background; it ends a wait */
    bool never_waits;

    bool is_used;
    bool has_private;     /* a file that was for one visitor has been converted */
    bool has_head_start;  /* the first job was begun before there was a loop to follow it */
    bool is_page_waiting; /* it was written without some answer; its owner sets and clears this */
    Cache transcript;     /* on a screen, the words that a command is waiting for */
    TileHistory drawn;
    PdfJob jobs[PDF_JOBS];
    PdfWish *wishes;
    size_t wish_count;
    uint64_t copy_key; /* a file from a zip or a server is copied for the helper only once */
    int copy;
} Pdfs;

/* `pdfs` must not move afterwards. */
void pdfs_open(Pdfs *pdfs);
void pdfs_close(Pdfs *pdfs);
/* After a fork: leaves the helpers to the parent, and waits for its own. */
void pdfs_disown(Pdfs *pdfs);
/* For a new set: a stick that was pulled in mid-page may be sound. */
void pdfs_forget(Pdfs *pdfs);
void pdfs_forget_private(Pdfs *pdfs);
void pdfs_forget_transcript(Pdfs *pdfs);
void pdfs_forget_copy(Pdfs *pdfs);

/* Has the helper look at a file that is about to be opened, while the screen is being set up. */
void pdfs_give_head_start(Pdfs *pdfs, const PdfFile *file);

PdfFile pdf_file_at(const char *path, const FileInfo *info, PdfOrigin origin);
/* `text` and `page` are for the topics that have them. Not for pixels. */
PdfAnswer pdfs_ask(Pdfs *pdfs, const PdfFile *file, PdfTopic topic, int page, Slice text);
/* The same, but it neither waits nor wishes. For pixels it gives the fault that the page has had. */
PdfAnswer pdfs_recall(Pdfs *pdfs, const PdfFile *file, PdfTopic topic, int page);
/* Whether the words of some page are wished for, or on their way. */
bool pdfs_are_reading(const Pdfs *pdfs);
/* How far the conversion of the file is. */
int pdfs_percent(const Pdfs *pdfs, const PdfFile *file);

static inline TileSet pdf_tile_set(uint64_t file_key, int page, Size whole) {
    return (TileSet){hash_pair(file_key, (uint64_t)page), whole};
}
PdfWish pdfs_wish_for_pixels(const Pdfs *pdfs, const PdfFile *file, int page, Size whole, Rect part);
/* Takes the oldest wish that is for the converter, or the oldest that is not. */
bool pdfs_take_wish(Pdfs *pdfs, bool is_conversion, PdfWish *wish);
/* Only while the job is not busy. It does not wait. */
void pdfs_start(Pdfs *pdfs, PdfJob *job, const PdfWish *wish);
/* Waits for it, and stores what has come. False if it was work ahead, and has had to give way. */
bool pdfs_finish(Pdfs *pdfs, PdfJob *job);

/* Whether a conversion that the screen does not wait for would leave that its memory. */
bool pdfs_may_convert_ahead(const Pdfs *pdfs);
/* Forgets what has gone wrong with the file. */
void pdfs_retry(Pdfs *pdfs, uint64_t file_key);

/* Both, with the first job that suits it. */
void pdfs_wait_for(Pdfs *pdfs, const PdfWish *wish);

/* A sentence about the file or the page, without its full stop. */
void pdfs_write_fault(const Pdfs *pdfs, PdfFault fault, Writer *out);
