/* A harness for each parser by itself. */
#include "app/fleet_table.h"
#include "base/secret.h"
#include "document/formats/extract.h"
#include "document/forms/records.h"
#include "document/page/pipeline.h"
#include "engine/markup/tidy.h"
#include "engine/markup/token_trace.h"
#include "engine/markup/tree_dump.h"
#include "fuzz/rig.h"
#include "helpers/manage/request.h"
#include "kiosk/schedule/schedule_words.h"
#include "kiosk/settings/settings_file.h"
#include "kiosk/show/card.h"
#include "media/pictures/header.h"
#include "media/playback/subtitles.h"
#include "screen/calibration.h"
#include "sources/data/cell_format.h"
#include "sources/data/json.h"
#include "sources/data/ods.h"
#include "sources/data/xlsx.h"
#include "sources/net/camera.h"
#include "sources/net/web_cache.h"
#include "sources/sets/archive.h"
#include "sources/sets/data_url.h"
#include "sources/sets/rtf.h"
#include "sources/sets/share_links.h"

#include <stdlib.h>

static void parse_and_write(Source source, Syntax syntax, const Grammar *grammar, bool tidies) {
    page_reset(rig.page, &rig.folder, (Room){0});
    rig.page->markup.source = source;
    rig.page->markup.syntax = syntax;
    if (!page_parse(rig.page, grammar, tidies, 100) || page_shortage(rig.page))
        return;
    if (tidies)
        tidy_write(&rig.page->tree, rig.page->tree.is_html ? grammar : &rig.engine.generic_grammar,
                   TIDY_COMMENT_ON_ADDED_TAGS, &rig.out);
    else
        tree_dump_write(&rig.page->tree, rig.page->memory.scratch, &rig.out);
}

HARNESS(markup) {
    static const Syntax others[] = {SYNTAX_XHTML, SYNTAX_SML, SYNTAX_XML, SYNTAX_SGML};
    static Grammar strict;
    static bool has_strict;
    has_strict = has_strict || grammar_parse(&strict, &rig.engine.assets[ASSET_STRICT_GRAMMAR], NULL,
                                             &rig.engine.lasting, &rig.engine.diagnostics);
    Source source = rig_decode("a", SLICE(""), input);
    token_trace_write(source.text, rig.page->memory.pool, &rig.out);
    parse_and_write(source, SYNTAX_HTML, &rig.engine.browser_grammar, false);
    parse_and_write(source, SYNTAX_HTML, &strict, true);
    parse_and_write(source, others[input.length % COUNT_OF(others)], &rig.engine.browser_grammar, false);
}

HARNESS(grammar) {
    Grammar grammar;
    Source source = rig_decode("a", SLICE(""), input),
           document = {.text = SLICE("<title>a</title>b<p><b><li>c</b><table>d<td><a>e</p><br></x>")};
    size_t mark = rig.engine.lasting.used;
    if (grammar_parse(&grammar, &source, input.length % 2 ? &rig.engine.assets[ASSET_STRICT_GRAMMAR] : NULL,
                      &rig.engine.lasting, &rig.engine.diagnostics)) {
        parse_and_write(document, SYNTAX_HTML, &grammar, true);
        parse_and_write(document, SYNTAX_HTML, &grammar, false);
    }
    arena_rewind(&rig.engine.lasting, mark);
}

HARNESS(config) {
    static Playlist playlist;
    Settings settings = rig.settings;
    Source source = rig_decode("a", SLICE(""), input);
    settings_file_read(&settings, &source, SCOPE_SYSTEM_FILE, &rig.engine.diagnostics);
    schedule_end(&settings.hours, 0, 3 * MINUTES_PER_DAY * (int64_t)MINUTE);
    schedule_write_words(&settings.hours, &rig.out);
    rig_save("playlist.txt", input);
    Reader reader = engine_reader(&rig.engine, &rig.engine.diagnostics);
    playlist_load(&playlist, &reader);
    for (int i = 0; i < playlist_count(&playlist); i++)
        slide_is_due(playlist_slide(&playlist, i), 0);
}

HARNESS(card) {
    static Card card;
    Settings settings = rig.settings;
    string_set(settings.card, sizeof settings.card, SLICE("set"));
    rig_save("wifi.txt", input);
    rig_save("ssh-key.txt", input);
    card_read(&card, &settings, &rig.engine.diagnostics);
    broker_read_url(&settings.fleet.broker, input);
    bindings_add(&settings.bindings, input, &rig.out);
}

HARNESS(urls) {
    static char bytes[1 << 13];
    Slice reference = rig_decode("a", SLICE(""), input).text, patterns = slice_cut(&reference, '\n');
    Location local, remote, again;
    reference = reference.length ? reference : patterns;
    data_url_read(reference, bytes, sizeof bytes);
    if (location_resolve(&local, SLICE("/set/a/b.html"), SLICE("/set"), reference))
        location_write(&local, &rig.out);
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

HARNESS(multipart) {
    Description description;
    Location location = rig_save("a.mht", input);
    web_cache_describe(location.path, "", &description);
    page_read(rig.page, &location);
    Slice copy = rig_decode("a", SLICE(""), input).text;
    Pool parts = pool_carve(&rig.page->memory.pool, 1 << 12, sizeof(MimePart), "");
    Slice boundary, stream = copy;
    camera_read_type(slice_cut(&stream, '\n'), &boundary);
    camera_take_newest(&stream, boundary);
    mime_split(SLICE("multipart/mixed; boundary=x"), (char *)copy.data, copy.length, &parts);
}

HARNESS(picture_headers) {
    PictureHeader header = {0};
    Peek peek;
    peek_into_memory(&peek, input);
    if (picture_header_read(&peek, &header) == HEADER_FOUND)
        picture_header_fault(&header);
}

static Intake intake_of(Source source, Arena *memory) {
    *memory = arena_carve(&rig.page->memory.pool, arena_share(&rig.page->memory.pool, 50), "");
    return (Intake){source,
                    memory,
                    rig.page->memory.pool,
                    &rig.engine.diagnostics,
                    &rig.engine.data.locale,
                    .now = 1780306200,
                    .days = 7,
                    .good_until = NEVER};
}

/* Tables as text, feeds, calendars and JSON. */
HARNESS(data) {
    Arena memory;
    Intake intake = intake_of(rig_decode("a", SLICE(""), input), &memory);
    Datum *value = sources_read(&intake, SLICE(""));
    if (value)
        datum_write_json(value, &rig.out);
}

/* The input stands for every part at once. */
static Slice same_part(Workbook *workbook, Slice path) {
    (void)path;
    return workbook->intake->source.text;
}

HARNESS(workbooks) {
    static const double numbers[] = {0, -1.5, 0.001, 46174.4, 1e300};
    for (int is_excel = 0; is_excel < 2; is_excel++) {
        Arena memory;
        Intake intake = intake_of(rig_decode("a", SLICE(""), input), &memory);
        Workbook workbook = {&intake, same_part, .grid.intake = &intake};
        intake.sheet = SLICE(EVERY_SHEET);
        intake.wants_cells = true;
        if (is_excel)
            xlsx_read(&workbook);
        else
            ods_read(&workbook);
        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            cell_format_write(intake.source.text, numbers[i], is_excel, intake.locale, &rig.out);
    }
}

HARNESS(templates) {
    rig_save("d.json", SLICE("{\"a\": [{\"b\": \"<'&\\\";\"}, 0, []], \"b\": true}"));
    Slice text = rig_decode("a", SLICE("<link rel=data name=d href=d.json>"), input).text;
    Location location = rig_save("a.html", text);
    page_read(rig.page, &location);
}

HARNESS(subtitles) {
    Subtitles subtitles = {0};
    Location location = rig_save("a.srt", input);
    Reader reader = engine_reader(&rig.engine, &rig.engine.diagnostics);
    subtitles_load(&subtitles, &reader, location.path, &(FileInfo){.size = input.length});
    subtitles_write(&subtitles, 500, &rig.out);
    subtitles_close(&subtitles);
}

/* Markdown, RTF, and the words that menus and search take from any text. */
HARNESS(texts) {
    Location location = rig_save("a.md", input);
    page_read(rig.page, &location);
    Slice text = rig_decode("a", SLICE(""), input).text, rest = text, query = slice_cut(&rest, '\n');
    rtf_write_text(text, &rig.engine.decoder, &rig.out);
    search_find(extract_from_markup(text, SYNTAX_HTML, (HiddenText){0}, &rig.page->memory.pool).text, query);
    extract_from_text(text, &rig.page->memory.pool);
    extract_title_from_name(query, NAME_HAS_EXTENSION, &rig.page->memory.pool);
}

static bool read_entry(void *archive, Slice name) {
    char content[256];
    size_t length;
    archive_info(archive, name, &(FileInfo){0});
    archive_read(archive, name, content, sizeof content, &length);
    return true;
}

HARNESS(zips) {
    const char *cause;
    Archive *archive = archive_open_bytes(input, &cause);
    if (archive)
        archive_list(archive, SLICE(""), read_entry, archive);
    archive_close(archive);
}

/* What Placard has stored itself, after a power cut or an editor. */
HARNESS(stored) {
    Calibration calibration = CALIBRATION_NONE;
    Source source = rig_decode("a", SLICE(""), input);
    calibration_read(&calibration, &source, &rig.engine.diagnostics);
    calibration_apply(&calibration, (Point){5, 7}, (Size){800, 480});
    rig_save("book.csv", input);
    records_append(rig.folder.path, SLICE("book"), &(FormEntry){.name = SLICE("a"), .value = SLICE("b")}, 0);
}

/* What a screen says of itself, as the desk reads it. */
HARNESS(fleet) {
    static Registry registry;
    Intake intake = intake_of(rig_decode("a", SLICE(""), input), &registry.memory);
    RegistryEntry screen = {.name = "a", .is_online = true, .status = json_read(&intake)}, *screens = &screen;
    if (!screen.status || screen.status->kind != DATUM_OBJECT)
        return;
    registry.screens = &screens;
    registry.count = 1;
    fleet_write_table(fleet_rows(&registry), &rig.out);
    fleet_write_json(&registry, &rig.out);
}

/* The lines are a request's path, host, origin, referrer and site. */
HARNESS(requests) {
    Path name, joined;
    if (!request_read_name(slice_cut(&input, '\n'), name)) {
        snprintf(joined, sizeof joined, "/%.*s/", (int)sizeof joined - 3, name);
        if (strstr(joined, "/.") || strstr(joined, "//"))
            abort();
    }
    RequestSource source = {SLICE("POST"), .host = slice_cut(&input, '\n')};
    source.origin = slice_cut(&input, '\n');
    source.referer = slice_cut(&input, '\n');
    source.fetch_site = input;
    request_host_is_own(source.host, "localhost lobby");
    request_is_from_other_site(&source);
    secret_matches(input, SLICE("ABCD-EFGH"));
    Location link = {SCHEME_WEB};
    string_set(link.path, sizeof link.path, source.origin);
    share_link_resolve(&link);
    share_service_of(slice_of(link.path));
}
