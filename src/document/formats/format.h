/* What a file format must say of itself. Each format is one file that fills in a Format, and one row of the
 * table in formats.c. Whatever a file is, it becomes markup that the one engine shows. */
#pragma once

#include "base/measure.h"
#include "base/pace.h"
#include "base/transition.h"
#include "engine/markup/builder.h"
#include "engine/markup/hidden_text.h"
#include "media/pictures/pdfs.h"
#include "media/pictures/pictures.h"
#include "media/playback/recordings.h"
#include "sources/sets/mime.h"
#include "sources/sets/source.h"

typedef struct Format Format;
typedef struct Viewer Viewer;

typedef enum {
    KIND_DOCUMENT,
    KIND_PICTURE,
    KIND_SHEET,
    KIND_CONTROL, /* a playlist, settings, a font or a script: nobody expects to see it */
    KIND_UNSHOWABLE,
} FormatKind;

/* What a file does in a set that has no playlist and no index page. */
typedef enum {
    ROLE_PAGE,     /* it is for a menu, so the set is no slideshow */
    ROLE_SLIDE,    /* such files alone make a slideshow */
    ROLE_DECK,     /* it joins a slideshow, and opens by itself if it is all there is */
    ROLE_MUSIC,    /* it plays behind a slideshow */
    ROLE_REFERENCE /* it stays out of a slideshow, and opens by itself if it is all there is */
} SetRole;

/* How a file is asked to be shown. A zeroed one fits it to the screen. */
typedef struct {
    double scale;      /* once a visitor has magnified it, in the terms of its Viewing; else 0 */
    bool fills;        /* the screen, at the cost of its edges */
    bool is_in_motion; /* under a pinch, so nobody can touch its links */
    Slice caption;
    bool is_named;        /* without a caption, its name is one */
    bool is_slide;        /* one part at a time, whatever their shape */
    bool shows_all_pages; /* all its parts together, whatever their shape */
    bool has_controls;    /* the part's number, and the way to its contents */
    Pace pace;
} PictureLook;

/* What a presentation says of one step of a slide. A zeroed one says nothing. */
typedef struct {
    int build, next_build; /* as a fragment's "build=" names them; no next one at the slide's end */
    int64_t time;          /* that it stays, in milliseconds; 0 for its share of the usual time */
    int shares;
    bool is_passing; /* it waits for a timed effect, which comes whoever is watching */
    bool advances_on_tap, awaits_media;
    bool loops;
    bool is_exhibit; /* it moves only by its buttons and its own times */
    Transition entrance;
} Staging;

/* What a format has made of that. */
typedef struct {
    enum {
        VIEWING_IS_READY,
        VIEWING_IS_OPENING,  /* a helper is about to answer, and a blank page stands in */
        VIEWING_IS_PREPARING /* that takes long, and the page shows how far it is */
    } state;
    int part, part_count;
    bool turns;                        /* it shows that one part, and a swipe leads to the next */
    bool is_slideshow;                 /* by its own shape */
    bool has_target;                   /* its fragment leads somewhere */
    Slice anchor;                      /* the element that it leads to, if that has another name */
    double usual_scale, largest_scale; /* zero if it zooms by being laid out anew */
    /* Of one picture on black; else zero. */
    Rect place;
    Size unmagnified;
    Staging staging;
} Viewing;

static inline bool viewing_is_awaited(const Viewing *viewing) {
    return viewing->state != VIEWING_IS_READY;
}

/* What a file with parts shows its table of contents for. */
#define CONTENTS_FRAGMENT "placard-contents"
/* The address of a page of `Markup.tiled` is this and its number. */
#define PDF_PAGE_PREFIX "#placard-page="

/* Whom a format may ask. Each is NULL where none may be. */
typedef struct {
    Pdfs *pdfs;
    Recordings *recordings;
    Pictures *pictures;
    Asker *asker;
} Helpers;

/* A file to convert, and what there is to do that with. */
typedef struct {
    const Format *format;
    Reader reader;
    Helpers helpers;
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
    bool wants_reflow;  /* a visitor has asked for its words in place of its pages */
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
    bool is_own;           /* Placard wrote it, so it gets Placard's sheet and no author's */
    bool may_be_template;  /* an author wrote it, and may have given it data links */
    bool may_have_scripts; /* an author wrote it as a page */
    bool is_bare;          /* it brings all its styles, and gets no default sheet */
    bool is_view;          /* it is such a template for the file, which its links all stand for */
    bool wants_theme;      /* it has no look of its own, and gets one even if no theme is set */
    Pool parts;            /* the MimeParts that came along with it */
    uint32_t main_part;
    PdfFile tiled; /* whose pages are its pictures; without a path if there is none */
    int tiled_pages;
    const Viewer *viewer; /* NULL for an ordinary page */
    Viewing viewing;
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

typedef enum {
    PAGING_NONE,
    PAGING_NEIGHBOURS, /* to the next such file in its folder */
    PAGING_PARTS,      /* it is converted anew for each fragment, and "page=N" names a part */
    PAGING_ROWS,       /* its list turns */
} Paging;

/* How a file runs, as far as that is known without showing it. A zeroed one says nothing. */
typedef struct {
    bool is_pending;
    int part_count;
    Staging staging;
} Course;

/* How a file behaves when it is shown by itself. The browser and the slides ask this, and never which format
 * they have. */
struct Viewer {
    Paging paging;
    bool is_pixels; /* there is nothing to see until a helper has drawn it */
    bool plays;     /* its one recording is all that it is, so it lasts as long as that, and then ends */
    bool is_slow_to_prepare;
    /* These may be NULL. The first has the helpers begin what showing it will need, and says whether they are
     * still at that. The second reports the damage that only drawing all of it reveals. */
    bool (*prepare)(const FormatFile *file);
    void (*check)(const FormatFile *file);
    Course (*find_course)(const FormatFile *file, int part, int build); /* may be NULL */
};

struct Format {
    FormatKind kind;
    SetRole role;
    Viewer viewer;
    bool may_be_template;
    const Format *as_markup; /* the format to take where markup is asked for; or NULL */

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
    /* Why this very file cannot be shown, as far as that is known without converting it. May be NULL. */
    const char *(*find_fault)(const FormatFile *file);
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
