/* What Placard asks of the helper for PDF, and what that replies. Pages count from 1. Every answer but the
 * pixels is lines of UTF-8, with tabs between their fields. */
#pragma once

#include "base/geometry.h"
#include "media/jobs/protocol.h"

/* A page is so many units wide, and so many high, whatever its shape. */
enum { PDF_UNITS = 10000 };
enum { PDF_PREVIEWED_PAGES = 8 };

typedef enum {
    PDF_SURVEY,  /* 1 if it has an outline, else 0, and its title; then for each run of equal pages their
                    count, width and height in points; then an empty line, and its plan (plan_protocol.h) */
    PDF_PREVIEW, /* the same, but the pages after the first PDF_PREVIEWED_PAGES are taken to be like the last
                   of those */
    PDF_OUTLINE, /* for each entry its depth from 0, its URL and its words */
    PDF_PLACE,   /* the URL of the destination that is named `text`; or nothing */
    PDF_HIT,     /* `page` or, for 0, the first that has `text`; then its rectangles there, in units */
    PDF_LINKS,   /* of `page`, as layout/drawing_links.h describes them, in units; or nothing */
    PDF_LABELS,  /* the words under each of those */
    PDF_WORDS,   /* of `page` */
    PDF_PIXELS,  /* `part` of `page` when that has the size `whole`, row by row */
    PDF_CONVERSION, /* of an office file, by the helper for those: the name of its PDF in the cache */
} PdfTopic;

typedef enum {
    PDF_OK,
    PDF_DAMAGED,
    PDF_LOCKED,
    PDF_TOO_LONG,
    PDF_TOO_LARGE,
    PDF_NO_MEMORY,
    PDF_NO_ROOM,
    PDF_TOO_SLOW,
    PDF_CRASHED,
    PDF_LACKS_HELPER,
    PDF_NOT_CONVERTED,
    PDF_CONVERSION_TOO_SLOW,
    PDF_CONVERSION_NO_MEMORY,
    PDF_CONVERSION_NOT_STORED,
    PDF_CROWDED_OUT,
    PDF_FAULT_COUNT,
} PdfFault;

typedef struct {
    uint64_t file_key; /* the helper keeps a file open for as long as this stays */
    uint32_t topic;
    int32_t page;
    Size whole;
    Rect part;
    union {
        char text[256];
        uint8_t gamma[256]; /* for pixels */
    };
} PdfQuestion;

typedef struct {
    uint32_t fault;  /* a PdfFault */
    uint32_t length; /* of the output */
} PdfReply;

/* The helper for office files replies in the same way. Its output starts with the folder for its results and
 * LibreOffice's, and it keeps `percent` up to date. */
typedef struct {
    char name[80]; /* the answer */
    volatile int32_t percent;
    char cache[2048], installation[2048];
} OfficeDesk;

/* LibreOffice gets so many times the memory of other helpers. */
enum { OFFICE_MEMORY_FACTOR = 3 };
/* What it holds for a small file, with its libraries. */
enum { OFFICE_USUAL_BYTES = 250 << 20 };

typedef struct {
    char extension[8];
    uint64_t cache_bytes;
    bool is_text; /* and no presentation */
} OfficeRequest;

_Static_assert(sizeof(PdfQuestion) <= HELPER_BODY_BYTES, "it must fit a request's body");
