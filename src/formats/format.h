/* What a file format must say of itself. Each format is one file that fills in a Format, and one row of the
 * table in formats.c. Whatever a file is, it becomes markup that the one engine shows. */
#pragma once

#include "base/measure.h"
#include "markup/builder.h"
#include "markup/hidden_text.h"
#include "media/clips.h"
#include "media/pdfs.h"
#include "sets/mime.h"
#include "sets/source.h"

typedef struct Format Format;

typedef enum {
    KIND_DOCUMENT,
    KIND_PICTURE,
    KIND_SHEET,
    KIND_CONTROL, /* a playlist, settings, a font or a script: nobody expects to see it */
    KIND_UNSHOWABLE,
} FormatKind;

/* How a picture, a PDF or a clip is shown by itself. A zeroed one fits it to the screen. */
typedef struct {
    double scale; /* once a visitor has magnified it, screen pixels for each of its own or, of a column of
                     pages, its width in screens; else 0 */
    bool fills;   /* the screen, at the cost of its edges */
    bool is_in_motion; /* under a pinch, so nobody can touch its links */
    Slice caption;
    /* These are for a PDF. */
    bool is_slide;        /* one page at a time, whatever their shape */
    bool shows_all_pages; /* in a column, whatever their shape */
    bool has_controls;    /* the page's number, and the way to its contents */
} PictureLook;

/* Where that has put it. */
typedef struct {
    NaturalSize natural; /* zero unless the page is a picture by itself */
    Rect place;
    Size unmagnified;
    bool is_drawing;
} PicturePlace;

/* What a PDF has become. */
typedef struct {
    enum { PDF_NONE, PDF_OPENING, PDF_CONVERTING, PDF_LIST, PDF_COLUMN, PDF_SLIDE } view;
    /* The rest is zero while it is being opened or converted. */
    PdfFile file;
    int page, page_count;
    bool is_slides;       /* by the shape of its pages */
    bool has_target;      /* its fragment leads somewhere */
    double largest_scale; /* of a column */
} PdfPlace;

static inline bool pdf_is_awaited(const PdfPlace *place) {
    return place->view == PDF_OPENING || place->view == PDF_CONVERTING;
}

/* A file to convert, and what there is to do that with. */
typedef struct {
    const Format *format;
    Reader reader;
    Pdfs *pdfs;       /* NULL if no helper may be asked */
    Clips *clips;     /* likewise */
    const char *path; /* one that set_find has passed */
    Slice name;       /* what a visitor may be told that it is called */
    FileInfo info;
    Slice fragment;
    const MimePart *part; /* if not NULL, the content is this and not the file's */
    Arena *memory;        /* for the result */
    Slice templates;      /* see template.h */
    const char *share;    /* the folder that holds assets/ */
    Size viewport;
    float zoom;
    PictureLook look;
    bool is_framed;
    bool is_as_written; /* for `tidy` and the like, which want a feed's own markup */
    bool wants_words;   /* for `extract`: and not only the title */
    HiddenText hidden;  /* for `extract` too, of a file that is markup as it stands */
    /* For a format that holds files of other formats. NULL if nothing says what one is. */
    const Format *(*identify)(Slice media_type, Slice name);
} FormatFile;

/* What a file has become. */
typedef struct {
    Source source;
    Syntax syntax;
    bool is_own;          /* Placard wrote it, so it gets Placard's sheet and no author's */
    bool may_be_template; /* an author wrote it, and may have given it data links */
    bool is_view;         /* it is such a template for the file, which its links all stand for */
    bool wants_theme;     /* it has no look of its own, and gets one even if no theme is set */
    Pool parts;           /* the MimeParts that came along with it */
    uint32_t main_part;
    PicturePlace picture;
    PdfPlace pdf;
    bool is_clip; /* a video or a sound by itself */
    /* After a failure: why the file could not be read, or else what is wrong with it. */
    LoadStatus failure;
    const char *cause;
} Markup;

/* What menus and search need of a file. */
typedef struct {
    Slice title; /* empty if it has none of its own */
    Slice text;  /* with white space collapsed, and PAGE_BREAK after each page if it has pages */
    bool lacks_thumbnail;
} Extract;

enum { PAGE_BREAK = '\f' };

/* The start of a file, as it is and decoded. */
typedef struct {
    Slice bytes, text;
} Sample;

struct Format {
    FormatKind kind;

    /* How a file is recognised, from the strongest sign to the weakest. Each may be NULL, and the lists are
     * separated by spaces. A media type matches by its start, or after a "*" by its end. */
    const char *media_types;
    const char *file_names;
    const char *extensions;
    const char *vague_media_types;
    bool (*recognise)(Sample start);

    const char *advice; /* for what cannot be shown: what to do instead */
    LoadStatus refusal; /* and why not, if there is more to say than LOAD_UNSHOWABLE */
    /* For one that needs a package: the format to take in its place if that is missing, and else itself. */
    const Format *(*stand_in)(const Format *format);

    /* The rest is for documents and pictures. `markup` starts zeroed. False after setting its `failure` or
     * `cause`. */
    bool (*convert)(const FormatFile *file, Markup *markup);
    /* Reads only as much as the file's `memory` holds. NULL if it has no words. */
    Extract (*extract)(const FormatFile *file);
    /* Writes the face of its tile in a menu. NULL for a small picture of its first screen. */
    void (*write_thumbnail)(const FormatFile *file, Slice url, Writer *out);
};

/* Reads the file as text into `markup->source`. False after setting `failure`. */
bool format_read_text(const FormatFile *file, Markup *markup);

/* Between these two, a format writes the HTML that the file becomes. */
Writer format_begin_html(const FormatFile *file);
void format_end_html(const FormatFile *file, const Writer *html, Markup *markup);

/* Whether it starts a zip in which Office has a part in `folder`, or that says it is an OpenDocument `kind`.
 */
bool format_is_office_package(Sample start, const char *folder, const char *kind);
