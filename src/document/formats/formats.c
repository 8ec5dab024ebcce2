#include "document/formats/formats.h"

#include "document/formats/data_views.h"
#include "document/formats/epub/epub.h"
#include "document/formats/extract.h"
#include "document/formats/markdown.h"
#include "document/formats/markup.h"
#include "document/formats/multipart.h"
#include "document/formats/others.h"
#include "document/formats/pdf.h"
#include "document/formats/pdf_target.h"
#include "document/formats/picture.h"
#include "document/formats/recording.h"
#include "document/formats/text.h"
#include <stdio.h>

/* Content is offered to them in this order, so text, which takes anything, comes last. */
/* clang-format off */
static const Format *const formats[] = {
    &format_picture,
    &format_pdf,
    &format_presentation,
    &format_manuscript,
    &format_epub,
    &format_sound,
    &format_video,
    &format_workbook,
    &format_unshowable,
    &format_table,
    &format_calendar,
    &format_feed,
    &format_xml,
    &format_html,
    &format_xhtml,
    &format_sgml,
    &format_sml,
    &format_markdown,
    &format_multipart,
    &format_sheet,
    &format_control,
    &format_office,
    &format_spreadsheet,
    &format_artwork,
    &format_footage,
    &format_score,
    &format_program,
    &format_package,
    &format_text,
};
/* clang-format on */

static bool is_listed(Slice word, const char *words) {
    return words && word.length && slice_word_index(word, words) >= 0;
}

static bool type_matches(Slice type, const char *patterns) {
    for (Slice rest = slice_of(patterns ? patterns : ""); rest.length;) {
        Slice pattern = slice_cut_word(&rest);
        Slice compared = slice_head(type, pattern.length);
        if (pattern.data[0] == '*') {
            pattern = slice_skip(pattern, 1);
            compared = slice_skip(type, type.length - slice_head(type, pattern.length).length);
        }
        if (slice_equal_folded(compared, pattern))
            return true;
    }
    return false;
}

const Format *format_by_name(Slice path) {
    path = url_without_query(path);
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (is_listed(path_name(path), formats[i]->file_names))
            return formats[i];
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (is_listed(path_extension(path), formats[i]->extensions))
            return formats[i];
    return NULL;
}

const Format *format_by_label(Slice content_type, Slice name) {
    Slice type = mime_cut(&content_type, ';');
    /* A page in place of a table is a request to sign in, and the table's last good copy shows instead. */
    if (format_viewer(format_by_name(name))->paging == PAGING_ROWS && slice_is(type, "text/html"))
        return format_by_name(name);
    for (size_t i = 0; i < COUNT_OF(formats) && type.length; i++)
        if (type_matches(type, formats[i]->media_types))
            return formats[i];
    const Format *named = format_by_name(name);
    /* Servers call many things plain text, but never a page that they mean as HTML. */
    if (named == &format_html && slice_is(type, "text/plain"))
        return &format_text;
    for (size_t i = 0; i < COUNT_OF(formats) && !named; i++)
        if (type_matches(type, formats[i]->vague_media_types))
            return formats[i];
    return named;
}

static const Format *recognise(const Reader *reader, const char *path) {
    enum { SAMPLE_BYTES = 4096 };
    Labels labels = set_labels(reader->set, path);
    const Format *labelled = format_by_label(slice_of(labels.type), slice_of(path));
    if (!labelled && labels.file_name[0])
        labelled = format_by_name(slice_of(labels.file_name));
    if (labelled)
        return labelled;
    char bytes[SAMPLE_BYTES], text[2 * SAMPLE_BYTES];
    Sample start = {.bytes = {bytes, 0}};
    set_read(reader->set, path, bytes, sizeof bytes, &start.bytes.length);
    start.text = slice_trim_start(source_read_start(reader, path, text, sizeof text));
    const Format *const *row = formats;
    while (!(*row)->recognise || !(*row)->recognise(start))
        row++;
    return *row;
}

const Format *format_of_file(const Reader *reader, const char *path) {
    const Format *format = recognise(reader, path);
    return format->stand_in ? format->stand_in(format) : format;
}

const Format *format_of_quiet_folder(void) {
    return &format_clock;
}

const Viewer *format_viewer(const Format *format) {
    return format ? &format->viewer : &format_html.viewer;
}

int format_stated_part(Slice fragment) {
    return pdf_target_stated_page(fragment);
}

void format_name_part(Location *location, int part, int build) {
    snprintf(location->fragment, sizeof location->fragment, build ? "page=%d&build=%d" : "page=%d", part,
             build);
}

bool format_convert(const Format *format, FormatFile file, Markup *markup) {
    *markup = (Markup){0};
    char name[sizeof((Labels){0}.file_name)];
    file.name = set_file_name(file.reader.set, file.path, name);
    file.format = format;
    file.identify = format_by_label;
    if (!format_can_show(format)) {
        markup->failure = format_refusal(format);
        return false;
    }
    if (file.look.is_named && !file.look.caption.length)
        file.look.caption = extract_title_from_name(file.name, NAME_HAS_EXTENSION, file.memory);
    bool is_converted = format->convert(&file, markup);
    if (is_converted && !markup->viewer)
        markup->viewer = &format->viewer;
    return is_converted;
}

Extract format_extract(const Reader *reader, Helpers helpers, const char *path, size_t most_bytes,
                       HiddenText hidden, Arena memory) {
    enum { LONGEST_TITLE = 200 };
    Ledger unrecorded = {0};
    memory.ledger = &unrecorded;
    Slice from_name = extract_title_from_name(path_name(slice_of(path)), NAME_HAS_EXTENSION, &memory);
    if (arena_free_bytes(&memory) / 2 > most_bytes)
        memory = arena_carve(&memory, 2 * most_bytes, "");
    const Format *format = format_of_file(reader, path);
    Extract extract = {.title = SLICE(""), .text = SLICE("")};
    if (format->extract)
        extract = format->extract(&(FormatFile){.format = format,
                                                .reader = reader_silenced(reader),
                                                .helpers = helpers,
                                                .wants_words = most_bytes == WHOLE_FILE,
                                                .hidden = hidden,
                                                .path = path,
                                                .name = path_name(slice_of(path)),
                                                .memory = &memory,
                                                .identify = format_by_label});
    bool is_unfilled = slice_find(extract.title, SLICE("{{")) < extract.title.length;
    if (!extract.title.length || is_unfilled || extract.title.length > LONGEST_TITLE)
        extract.title = from_name;
    return extract;
}
