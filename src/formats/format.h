/* What a file format must say of itself. Each format is one file that fills in a Format, and one row of the
 * table in formats.c. Whatever a file is, it becomes markup that the one engine shows. */
#pragma once

#include "base/measure.h"
#include "markup/builder.h"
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

/* How a picture is shown by itself. A zeroed one fits it to the screen. */
typedef struct {
    double scale;      /* screen pixels for each of its own, once a visitor has magnified it; else 0 */
    bool fills;        /* the screen, at the cost of its edges */
    bool is_in_motion; /* under a pinch, so nobody can touch its links */
    Slice caption;
} PictureLook;

/* Where that has put it. */
typedef struct {
    NaturalSize natural; /* zero unless the page is a picture by itself */
    Rect place;
    Size unmagnified;
    bool is_drawing;
} PicturePlace;

/* A file to convert, and what there is to do that with. */
typedef struct {
    Reader reader;
    const char *path; /* one that set_find has passed */
    FileInfo info;
    const MimePart *part; /* if not NULL, the content is this and not the file's */
    Arena *memory;        /* for the result */
    Slice templates;      /* see template.h */
    Size viewport;
    float zoom;
    PictureLook look;
    bool is_framed;
    /* For a format that holds files of other formats. NULL if nothing says what one is. */
    const Format *(*identify)(Slice media_type, Slice name);
} FormatFile;

/* What a file has become. */
typedef struct {
    Source source;
    Syntax syntax;
    bool is_own;      /* Placard wrote it, so it gets Placard's sheet and no author's */
    bool wants_theme; /* it has no look of its own, and gets one even if no theme is set */
    Pool parts;       /* the MimeParts that came along with it */
    uint32_t main_part;
    PicturePlace picture;
    /* After a failure: why the file could not be read, or else what is wrong with it. */
    LoadStatus failure;
    const char *cause;
} Markup;

/* What menus and search need of a file. */
typedef struct {
    Slice title; /* empty if it has none of its own */
    Slice text;  /* with white space collapsed */
} Extract;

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
