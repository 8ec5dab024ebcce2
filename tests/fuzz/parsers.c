/* libFuzzer harnesses: one for each parser, and one for the whole way to pixels. $HARNESS names the one to
 * run, in a working directory that tools/fuzz/run.py has filled with a document set. */
#include "data/cell_format.h"
#include "data/ods.h"
#include "data/xlsx.h"
#include "kiosk/card.h"
#include "kiosk/schedule_words.h"
#include "kiosk/settings_file.h"
#include "markup/tidy.h"
#include "markup/token_trace.h"
#include "markup/tree_dump.h"
#include "media/header.h"
#include "media/subtitles.h"
#include "net/web_cache.h"
#include "page/pipeline.h"
#include "remote/commands.h"
#include "sets/data_url.h"

#include <assert.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum { WIDTH = 200, HEIGHT = 160 };

static Engine engine;
static Page page;
static Settings system_settings;
static Kiosk kiosk;
static Location folder;
static uint32_t screen[WIDTH * HEIGHT], before[WIDTH * HEIGHT];
static char text[1 << 16], *held;
static Writer out;

static void write_message(void *context, const Diagnostic *diagnostic) {
    (void)context;
    diagnostic_write(diagnostic, &out);
}

static Location location_in_set(const char *name) {
    Location location = {.scheme = SCHEME_FILE};
    path_join(location.path, sizeof location.path, slice_of(folder.path), slice_of(name));
    return location;
}

static Location saved(const char *name, Slice input) {
    Location location = location_in_set(name);
    int file = open(location.path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    bool is_saved = file_write(file, input);
    assert(is_saved);
    close(file);
    return location;
}

/* As the loader hands it on, but in a block of its own, so that ASan sees a read past its end. */
static Source decoded(const char *name, Slice start, Slice input) {
    page_reset(&page, &folder);
    Writer whole = writer_in(&page.memory);
    writer_put(&whole, start);
    writer_put(&whole, input);
    Source source = {.name = slice_of(name), .text = writer_keep(&whole, &page.memory)};
    decode_source(&engine.decoder, &source, SLICE(""), &page.memory, &engine.diagnostics);
    free(held);
    held = malloc(source.text.length);
    source.text.data = memcpy(held, source.text.data, source.text.length);
    return source;
}

static void parse_and_write(Source source, Syntax syntax, const Grammar *grammar, bool tidies) {
    page_reset(&page, &folder);
    page.markup.source = source;
    page.markup.syntax = syntax;
    if (!page_parse(&page, grammar, tidies, 100) || page_shortage(&page))
        return;
    if (tidies)
        tidy_write(&page.tree, page.tree.is_html ? grammar : &engine.generic_grammar,
                   TIDY_COMMENT_ON_ADDED_TAGS, &out);
    else
        tree_dump_write(&page.tree, page.scratch, &out);
}

static void fuzz_markup(Slice input) {
    static const Syntax others[] = {SYNTAX_XHTML, SYNTAX_SML, SYNTAX_XML, SYNTAX_SGML};
    static Grammar strict;
    static bool has_strict;
    has_strict = has_strict || grammar_parse(&strict, &engine.assets[ASSET_STRICT_GRAMMAR], NULL,
                                             &engine.lasting, &engine.diagnostics);
    Source source = decoded("a", SLICE(""), input);
    token_trace_write(source.text, page.memory, &out);
    parse_and_write(source, SYNTAX_HTML, &engine.browser_grammar, false);
    parse_and_write(source, SYNTAX_HTML, &strict, true);
    parse_and_write(source, others[input.length % COUNT_OF(others)], &engine.browser_grammar, false);
}

static void fuzz_grammar(Slice input) {
    Grammar grammar;
    Source source = decoded("a", SLICE(""), input),
           document = {.text = SLICE("<title>a</title>b<p><b><li>c</b><table>d<td><a>e</p><br></x>")};
    size_t mark = engine.lasting.used;
    if (grammar_parse(&grammar, &source, input.length % 2 ? &engine.assets[ASSET_STRICT_GRAMMAR] : NULL,
                      &engine.lasting, &engine.diagnostics)) {
        parse_and_write(document, SYNTAX_HTML, &grammar, true);
        parse_and_write(document, SYNTAX_HTML, &grammar, false);
    }
    arena_rewind(&engine.lasting, mark);
}

static void apply_sheet(Source sheet) {
    Location location = location_in_set("small.html");
    /* Reading the whole default sheet would take longer than all the rest. */
    engine.assets[ASSET_HTML_SHEET].text = SLICE("div, p, td { display: block } li { display: list-item }");
    engine.user_sheet = sheet;
    page_load(&page, &location, EXTENT_WHOLE);
}

static void fuzz_css(Slice input) {
    apply_sheet(decoded("a.css", SLICE(""), input));
}
static void fuzz_stream_sheet(Slice input) {
    apply_sheet(decoded("a.sty", SLICE("!\n"), input));
}
static void fuzz_sml_sheet(Slice input) {
    apply_sheet(decoded("a.sty", slice_starts_with(input, "<") ? SLICE("") : SLICE("<"), input));
}

static void fuzz_config(Slice input) {
    static Playlist playlist;
    Settings settings = system_settings;
    Source source = decoded("a", SLICE(""), input);
    settings_file_read(&settings, &source, SCOPE_SYSTEM_FILE, &engine.diagnostics);
    schedule_end(&settings.hours, 0, 3 * MINUTES_PER_DAY * (int64_t)MINUTE);
    schedule_write_words(&settings.hours, &out);
    saved("playlist.txt", input);
    Reader reader = engine_reader(&engine, &engine.diagnostics);
    playlist_load(&playlist, &reader);
    playlist_next(&playlist, -1, 1, 0);
}

static void fuzz_card(Slice input) {
    static Card card;
    Settings settings = system_settings;
    string_set(settings.card, sizeof settings.card, SLICE("set"));
    saved("wifi.txt", input);
    saved("ssh-key.txt", input);
    card_read(&card, &settings, &engine.diagnostics);
    broker_read_url(&settings.fleet.broker, input);
    bindings_add(&settings.bindings, input, &out);
}

static void fuzz_urls(Slice input) {
    Slice reference = decoded("a", SLICE(""), input).text, patterns = slice_cut(&reference, '\n');
    Location local, remote, again;
    reference = reference.length ? reference : patterns;
    data_url_read(reference, text, sizeof text);
    if (location_resolve(&local, SLICE("/set/a/b.html"), SLICE("/set"), reference))
        location_write(&local, &out);
    if (!location_resolve(&remote, SLICE("https://host/a/b?c"), SLICE("/set"), reference))
        return;
    assert(remote.scheme != SCHEME_FILE);
    if (remote.scheme != SCHEME_WEB)
        return;
    url_is_allowed(slice_of(remote.path), patterns);
    bool has_one_spelling = location_resolve(&again, SLICE("/"), SLICE("/"), slice_of(remote.path)) &&
                            !strcmp(again.path, remote.path);
    assert(has_one_spelling && !url_credentials(slice_of(remote.path)).length);
}

static void fuzz_multipart(Slice input) {
    Description description;
    Location location = saved("a.mht", input);
    web_cache_describe(location.path, "", &description);
    page_read(&page, &location);
    Slice copy = decoded("a", SLICE(""), input).text;
    Pool parts = pool_carve(&page.memory, 1 << 12, sizeof(MimePart), "");
    mime_split(SLICE("multipart/mixed; boundary=x"), held, copy.length, &parts);
}

static void fuzz_picture_headers(Slice input) {
    PictureHeader header = {0};
    Peek peek;
    peek_into_memory(&peek, input);
    if (picture_header_read(&peek, &header) == HEADER_FOUND)
        picture_header_fault(&header);
}

static Intake intake_of(Source source, Arena *memory) {
    *memory = arena_carve(&page.memory, arena_share(&page.memory, 50), "");
    return (Intake){source,
                    memory,
                    page.memory,
                    &engine.diagnostics,
                    &engine.data.locale,
                    .now = 1780306200,
                    .days = 7,
                    .good_until = NEVER};
}

/* Tables as text, feeds, calendars and JSON. */
static void fuzz_data(Slice input) {
    Arena memory;
    Intake intake = intake_of(decoded("a", SLICE(""), input), &memory);
    Datum *value = sources_read(&intake, SLICE(""));
    if (value)
        datum_write_json(value, &out);
}

/* The input stands for every part at once. */
static Slice same_part(Workbook *workbook, Slice path) {
    (void)path;
    return workbook->intake->source.text;
}

static void fuzz_workbooks(Slice input) {
    static const double numbers[] = {0, -1.5, 0.001, 46174.4, 1e300};
    for (int is_excel = 0; is_excel < 2; is_excel++) {
        Arena memory;
        Intake intake = intake_of(decoded("a", SLICE(""), input), &memory);
        Workbook workbook = {&intake, same_part, .rows.intake = &intake};
        (is_excel ? xlsx_read : ods_read)(&workbook, intake.source.text);
        rows_finish(&workbook.rows);
        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            cell_format_write(intake.source.text, numbers[i], is_excel, intake.locale, &out);
    }
}

static void fuzz_templates(Slice input) {
    saved("d.json", SLICE("{\"a\": [{\"b\": \"<'&\\\";\"}, 0, []], \"b\": true}"));
    Slice text_of_page = decoded("a", SLICE("<link rel=data name=d href=d.json>"), input).text;
    Location location = saved("a.html", text_of_page);
    page_read(&page, &location);
}

static void fuzz_subtitles(Slice input) {
    Subtitles subtitles = {0};
    Location location = saved("a.srt", input);
    Reader reader = engine_reader(&engine, &engine.diagnostics);
    subtitles_load(&subtitles, &reader, location.path, &(FileInfo){.size = input.length});
    subtitles_write(&subtitles, 500, &out);
    subtitles_close(&subtitles);
}

/* Runs the commands, and then holds the screen against a full repaint. */
static void browse(Location start, Slice commands) {
    Loop loop = {0};
    Stage *stage = &kiosk.browser.stage;
    memset(&kiosk, 0, sizeof kiosk);
    stage->waits_for_pictures = true;
    kiosk_start(&kiosk, &engine, &system_settings, &loop, (Bitmap){screen, WIDTH, HEIGHT, WIDTH}, &start);
    stage_show(stage);
    for (int count = 0; commands.length && count < 24; count++) {
        Slice line = slice_cut(&commands, '\n');
        /* A screenshot would write wherever the input says. */
        if (!slice_starts_with(slice_trim(line), "screenshot"))
            command_run(&(CommandContext){&kiosk, &out, &out, .has_virtual_clock = true}, line);
    }
    memcpy(before, screen, sizeof screen);
    view_invalidate(&stage->view);
    stage_show(stage);
    assert(!memcmp(before, screen, sizeof screen));
    kiosk_close(&kiosk);
}

static void fuzz_commands(Slice input) {
    browse(location_in_set("planes.html"), input);
}

static void fuzz_pixels(Slice input) {
    browse(
        saved("a.html", input),
        SLICE(
            "scroll 7 3\npress 20 20\nrelease 20 20\nkey tab\nkey enter\nback\npress 50 90\nmove 40 60\ntext"));
}

static void (*harness)(Slice input);

/* NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer decides the signature */
int LLVMFuzzerInitialize(int *argc, char ***argv) {
    static void (*const harnesses[])(Slice) = {
        fuzz_markup,          fuzz_grammar,   fuzz_css,       fuzz_stream_sheet,
        fuzz_sml_sheet,       fuzz_config,    fuzz_urls,      fuzz_multipart,
        fuzz_picture_headers, fuzz_commands,  fuzz_pixels,    fuzz_data,
        fuzz_workbooks,       fuzz_templates, fuzz_subtitles, fuzz_card};
    const char *name = getenv("HARNESS");
    int index = slice_word_index(
        slice_of(name ? name : ""),
        "markup grammar css stream-sheet sml-sheet config urls multipart picture-headers commands pixels "
        "data workbooks templates subtitles card");
    (void)argc;
    (void)argv;
    Settings settings;
    settings_init(&settings);
    settings.engine.memory = 8 << 20;
    settings.toolbar = false;
    string_set(settings.root, sizeof settings.root, SLICE("set"));
    bool is_open =
        index >= 0 && engine_open(&engine, &settings.engine, (Diagnostics){write_message, NULL, true}) &&
        location_from_argument(&folder, "set") && !engine_open_set(&engine, &folder, settings.root);
    assert(is_open);
    system_settings = settings;
    harness = harnesses[index];
    page = (Page){.engine = &engine, .viewport = {WIDTH, HEIGHT}, .zoom = 1};
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    out = writer_over(text, sizeof text);
    harness((Slice){(const char *)data, size});
    return 0;
}
