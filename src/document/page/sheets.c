/* Each way of attaching a sheet has a function, and all end in add_sheet, which chooses the parser by the
 * sheet's language. sheets_attach calls them in the cascade's order. */
#include "document/page/sheets.h"

#include "engine/style/hints.h"
#include "engine/style/sheets/css.h"
#include "engine/style/sheets/media.h"
#include "engine/style/sheets/sml_sheet.h"
#include "engine/style/sheets/stream_document.h"
#include "sources/sets/data_url.h"
#include "sources/sets/folder_set.h"

static LoadStatus read_sheet(Page *page, char path[LIMIT_URL_BYTES], Source *source) {
    Reader reader = page_reader(page);
    const MimePart *part = parts_named(&page->files.parts, slice_of(path));
    if (part) {
        source_read_part(source, &reader, part, path, &page->memory.pool);
        return LOAD_OK;
    }
    FileInfo info;
    LoadStatus status = page_files_find(&page->files, path, &info);
    page->files.awaits_sheet |= status == LOAD_PENDING;
    if (status != LOAD_OK)
        return status;
    return info.is_folder ? LOAD_NOT_A_FILE : source_read(source, &reader, path, &page->memory.pool);
}

static bool load_sheet(void *context, Slice base, Slice url, Source *referrer, const char *position,
                       Source *source, Slice *sheet_url) {
    Page *page = context;
    Location location;
    LoadStatus status = data_url_is(url)
                            ? LOAD_NOT_LOCAL
                            : page_files_follow(&page->files, base, url, &location, &(FileInfo){0});
    if (status == LOAD_OK || status == LOAD_MISSING || load_status_may_pass(status))
        status = read_sheet(page, location.path, source);
    if (status == LOAD_OK)
        *sheet_url = source->name;
    else
        diagnostics_report(
            &page->diagnostics, load_status_severity(status), referrer, position,
            "cannot open the style sheet \"%.*s\": %s", SLICE_ARGUMENTS(slice_head(url, 200)),
            set_describe(&page->engine->set, status == LOAD_BAD_REDIRECT ? location.path : "", status).text);
    return status == LOAD_OK;
}

/* The language is recognised from the content. False if it is a faulty SML sheet. */
static bool add_sheet(Page *page, Source source, Origin origin) {
    Slice text = slice_trim_start(source.text);
    Sheet *sheet =
        rules_add_sheet(&page->rules, source, origin == ORIGIN_DEFAULT ? SLICE("") : source.name, origin);
    bool may_be_other = !slice_ends_with(source.name, ".css");
    if (slice_starts_with(text, "<!--"))
        text = slice_trim_start(slice_skip(text, slice_find(text, SLICE("-->")) + 3));
    if (!sheet)
        return true;
    if (may_be_other && slice_starts_with(text, "<"))
        return sml_sheet_parse(&page->rules, sheet, &page->engine->generic_grammar);
    if (may_be_other && stream_sheet_recognise(source.text))
        stream_sheet_parse(&page->rules, sheet, source.text);
    else
        css_parse_sheet(&page->rules, sheet, source.text);
    return true;
}

/* Of the document whose sheets are being added. */
static Slice document_url(const Page *page) {
    return names_text(&page->tree.names, page->rules.frames[page->rules.frame_count - 1].url);
}

static bool add_linked_sheet(Page *page, Slice url, const char *position) {
    Source source;
    Slice sheet_url;
    return !load_sheet(page, document_url(page), url, &page->tree.source, position, &source, &sheet_url) ||
           add_sheet(page, source, ORIGIN_AUTHOR);
}

static void add_inner_sheet(Page *page, Slice text, Slice type) {
    bool is_stream = !slice_is(type, "text/css") && stream_sheet_recognise(text);
    if (slice_is_blank(text) || (!is_stream && type.length && !slice_is(type, "text/css")))
        return;
    Sheet *sheet = rules_add_sheet(&page->rules, page->tree.source, document_url(page), ORIGIN_AUTHOR);
    if (sheet && is_stream)
        stream_sheet_parse(&page->rules, sheet, text);
    else if (sheet)
        css_parse_sheet(&page->rules, sheet, text);
}

/* The value of name="..." in a processing instruction. */
static Slice pseudo_attribute(Slice text, const char *name) {
    for (slice_cut_word(&text); text.length;) {
        Slice own = slice_trim(slice_cut(&text, '='));
        text = slice_trim_start(text);
        char quote = (char)(text.length ? text.data[0] : 0);
        text = slice_skip(text, 1);
        Slice value = slice_cut(&text, quote);
        if (slice_is(own, name))
            return value;
    }
    return SLICE("");
}

static bool has_word(Slice words, const char *wanted) {
    while (words.length)
        if (slice_is(slice_cut_word(&words), wanted))
            return true;
    return false;
}

static bool is_sheet_relation(Slice relation) {
    return (has_word(relation, "stylesheet") || has_word(relation, "style")) &&
           !has_word(relation, "alternate");
}

/* Those of the Link header (RFC 8288), and those that came along in a multipart document. */
static bool add_delivered_sheets(Page *page, Slice document) {
    char path[LIMIT_URL_BYTES];
    string_set(path, sizeof path, document);
    Labels labels = set_labels(&page->engine->set, path);
    for (Slice links = slice_of(labels.links); links.length;) {
        Slice parameters = mime_cut(&links, ','), url = slice_skip(mime_cut(&parameters, ';'), 1);
        if (is_sheet_relation(mime_parameter(parameters, ';', "rel")) &&
            media_matches(mime_parameter(parameters, ';', "media"), &page->rules.device) &&
            !add_linked_sheet(page, slice_cut(&url, '>'), NULL))
            return false;
    }
    Location location;
    Source source;
    for (uint32_t index = 0; parts_next_loose_sheet(&page->files.parts, document, &index, &location);)
        if (read_sheet(page, location.path, &source) == LOAD_OK && !add_sheet(page, source, ORIGIN_AUTHOR))
            return false;
    return true;
}

/* Sheets with titles are a choice of looks. The first title in a document becomes its `look`. */
static bool belongs_to_look(Slice title, Slice *look) {
    if (!look->length)
        *look = title;
    return !title.length || slice_equal(title, *look);
}

/* Returns false after an error. */
static bool add_sheet_of_node(Page *page, NodeId id, Slice *look) {
    Tree *tree = &page->tree;
    const Node *node = tree_node(tree, id);
    Name tag = tree_html_tag(tree, id);
    if (node->kind == NODE_INSTRUCTION && slice_starts_with(node_text(node), "xml-stylesheet") &&
        !slice_is(pseudo_attribute(node_text(node), "alternate"), "yes") &&
        !slice_ends_with(pseudo_attribute(node_text(node), "type"), "xsl") &&
        media_matches(pseudo_attribute(node_text(node), "media"), &page->rules.device))
        return add_linked_sheet(page, pseudo_attribute(node_text(node), "href"), tree_position(tree, id));
    if (tag == NAME_title && !page->title[0] && !node->frame)
        string_set(page->title, sizeof page->title, slice_trim(tree_text_content(tree, id)));
    bool is_linked = tag == NAME_link && is_sheet_relation(tree_attribute(tree, id, NAME_rel));
    if ((tag != NAME_style && !is_linked) || !belongs_to_look(tree_attribute(tree, id, NAME_title), look) ||
        !media_matches(tree_attribute(tree, id, NAME_media), &page->rules.device))
        return true;
    if (tag == NAME_style)
        add_inner_sheet(page, tree_text_content(tree, id), tree_attribute(tree, id, NAME_type));
    Slice href = tree_attribute(tree, id, NAME_href);
    return !is_linked || !href.length || add_linked_sheet(page, href, tree_position(tree, id));
}

/* <root>.sty, from the style folder or else from beside the document. */
static bool find_root_sheet(Page *page, Slice name, Source *source) {
    Engine *engine = page->engine;
    char folder[LIMIT_URL_BYTES], path[LIMIT_URL_BYTES];
    if (engine->options.style_dir[0])
        string_set(folder, sizeof folder, slice_of(engine->options.style_dir));
    else
        path_join(folder, sizeof folder, slice_of(engine->share), SLICE("styles"));
    Location location;
    FileInfo info;
    if (path_join(path, sizeof path, slice_of(folder), name) && location_from_argument(&location, path) &&
        set_find(&set_of_machine, location.path, &info) == LOAD_OK && !info.is_folder &&
        source_read(source, &(Reader){&set_of_machine, &engine->decoder, .diagnostics = &page->diagnostics},
                    location.path, &page->memory.pool) == LOAD_OK)
        return true;
    /* Few servers have an html.sty, and asking each for one would hold up every page. */
    if (page->tree.is_html && page->location.scheme == SCHEME_WEB)
        return false;
    if (parts_find(&page->files.parts, slice_of(page->location.path), name, &location))
        return read_sheet(page, location.path, source) == LOAD_OK;
    return location_resolve(&location, slice_of(page->location.path), slice_of(engine->set.root), name) &&
           location_is_document(&location) && read_sheet(page, location.path, source) == LOAD_OK;
}

void sheets_attach_to_frame(Page *page, const Markup *markup) {
    NodeId document = page->rules.frames[page->rules.frame_count - 1].document;
    /* As an author's, since only those keep to their own document. */
    if (markup->is_own)
        add_sheet(page, page->engine->assets[ASSET_PAGES_SHEET], ORIGIN_AUTHOR);
    else if (markup->source.name.data != page->tree.source.name.data)
        add_delivered_sheets(page, document_url(page));
    Slice look = {0};
    for (NodeId id = document; id; id = tree_following(&page->tree, id, document))
        add_sheet_of_node(page, id, &look);
}

static bool add_author_sheets(Page *page) {
    Tree *tree = &page->tree;
    NodeId root = tree_first_element(tree, NODE_ROOT);
    char name[256];
    Writer writer = writer_in(&page->memory.pool);
    if (tree->is_html)
        hints_write_link_rules(tree, tree_find_tag(tree, NAME_body), &writer);
    add_inner_sheet(page, writer_keep(&writer, &page->memory.pool), SLICE("text/css"));

    Source source;
    uint32_t sheets_before = page->rules.sheets.count;
    writer = writer_over(name, sizeof name);
    writer_format(&writer, "%.*s.sty", SLICE_ARGUMENTS(slice_head(tree_name(tree, root), 200)));
    if (root && !page->markup.is_own && find_root_sheet(page, writer_text(&writer), &source) &&
        !add_sheet(page, source, ORIGIN_AUTHOR))
        return false;
    if (!page->markup.is_own && !add_delivered_sheets(page, slice_of(page->location.path)))
        return false;
    Slice look = {0};
    for (NodeId id = NODE_ROOT; id; id = tree_following(tree, id, NODE_ROOT))
        if (tree_node(tree, id)->kind != NODE_TEXT && !add_sheet_of_node(page, id, &look))
            return false;
    char path[LIMIT_URL_BYTES];
    string_set(path, sizeof path, slice_of(page->location.sheet));
    if (path[0] && !page->markup.is_own && read_sheet(page, path, &source) == LOAD_OK &&
        !add_sheet(page, source, ORIGIN_AUTHOR))
        return false;

    if (tree->is_html || !root || page->rules.sheets.count > sheets_before)
        return true;
    diagnostics_report(
        &page->diagnostics, page->markup.syntax == SYNTAX_SML ? SEVERITY_ERROR : SEVERITY_WARNING,
        &tree->source, tree_position(tree, root),
        "the style sheet %s is neither in the style folder nor beside the document", writer_string(&writer));
    add_inner_sheet(page, SLICE("* { display: block }"), SLICE("text/css"));
    return page->markup.syntax != SYNTAX_SML;
}

/* A theme would clash with colours that the author chose. */
static bool sets_colors(const Page *page) {
    const RuleTable *rules = &page->rules;
    const PropertyId wanted[] = {property_find(&rules->properties, SLICE("color")),
                                 property_find(&rules->properties, SLICE("background")),
                                 property_find(&rules->properties, SLICE("background-color"))};
    for (uint32_t index = 1; index < rules->rules.count; index++) {
        const Rule *rule = rules_rule(rules, index);
        for (uint32_t i = 0; rules_sheet(rules, rule)->origin == ORIGIN_AUTHOR && i < rule->declaration_count;
             i++) {
            PropertyId id = rules_declarations(rules, rule)[i].property;
            if (rule->is_stream && (id == STREAM_textcolor || id == STREAM_textbackground))
                return true;
            if (!rule->is_stream && (id == wanted[0] || id == wanted[1] || id == wanted[2]))
                return true;
        }
    }
    NodeId body = page->tree.is_html ? tree_find_tag(&page->tree, NAME_body) : 0;
    return tree_attribute(&page->tree, body, NAME_bgcolor).data ||
           tree_attribute(&page->tree, body, NAME_text).data;
}

/* A frame shares the page's default sheets, and is read after them. */
static bool may_have_controls(const Tree *tree) {
    static const bool asks[NAME_KNOWN_COUNT] = {
        [NAME_input] = true,    [NAME_button] = true,   [NAME_select] = true,   [NAME_textarea] = true,
        [NAME_option] = true,   [NAME_optgroup] = true, [NAME_progress] = true, [NAME_meter] = true,
        [NAME_fieldset] = true, [NAME_legend] = true,   [NAME_iframe] = true,   [NAME_frame] = true};
    const Node *nodes = tree_node(tree, 0);
    for (NodeId id = 1; id < tree->nodes.count; id++)
        if (nodes[id].name < NAME_KNOWN_COUNT && asks[nodes[id].name])
            return true;
    return false;
}

/* <base href> counts for a page from a server. A saved page has one that points back to where it came from.
 */
static Slice base_of(const Page *page, Location *base) {
    const Tree *tree = &page->tree;
    NodeId head = page->location.scheme == SCHEME_WEB ? tree_find_tag(tree, NAME_head) : 0;
    for (NodeId id = head ? tree_first_element(tree, head) : 0; id; id = tree_next_element(tree, id))
        if (tree_html_tag(tree, id) == NAME_base && tree_attribute(tree, id, NAME_href).length &&
            location_resolve(base, slice_of(page->location.path), SLICE(""),
                             tree_attribute(tree, id, NAME_href)) &&
            base->scheme == SCHEME_WEB)
            return slice_of(base->path);
    return slice_of(page->location.path);
}

bool sheets_attach(Page *page) {
    Location base;
    Engine *engine = page->engine;
    const EngineOptions *options = &engine->options;
    /* Placard's own bars are plain enough as they are. */
    Aids aids = page->markup.is_bare || page->role == PAGE_THUMBNAIL ? (Aids){0} : engine->aids;
    Device device = {.viewport = page->setup.viewport,
                     .zoom = page->setup.zoom,
                     .screen = (unsigned)options->screen_colors,
                     .delays_pictures = options->delay_images && !page->markup.is_own,
                     .prefers_dark = options->theme >= THEME_DARK || aids.forces_colors,
                     .forces_colors = aids.forces_colors,
                     .text_growth = aids.enlarges_text ? ENLARGEMENT - 1 : 0,
                     .moves = engine_moves(engine) && page->role != PAGE_THUMBNAIL};
    page->rules = (RuleTable){.tree = &page->tree,
                              .device = device,
                              .diagnostics = &page->diagnostics,
                              .loader = {load_sheet, page},
                              .scratch = &page->memory.scratch};
    /* Small budgets must still hold the default sheet and a few styles. */
    enum { LEAST_RULE_BYTES = 96 << 10, LEAST_STYLE_BYTES = 32 << 10 };
    if (!rules_init(&page->rules,
                    arena_carve(&page->memory.pool, page_memory_share(&page->memory, 11) + LEAST_RULE_BYTES,
                                "style rules")) ||
        !cascade_init(&page->cascade, &page->rules, &page->measurer, base_of(page, &base),
                      arena_carve(&page->memory.pool,
                                  page_memory_share(&page->memory, 16) + LEAST_STYLE_BYTES, "styles"))) {
        diagnostics_report(&page->diagnostics, SEVERITY_ERROR, &page->markup.source, NULL,
                           "there is not enough memory; raise --memory");
        return false;
    }
    if (page->markup.is_bare)
        return add_author_sheets(page);
    add_sheet(page, engine->assets[page->tree.is_html ? ASSET_HTML_SHEET : ASSET_GENERIC_SHEET],
              ORIGIN_DEFAULT);
    if (page->tree.is_html && (page->tree.may_be_edited || may_have_controls(&page->tree)))
        add_sheet(page, engine->assets[ASSET_CONTROLS_SHEET], ORIGIN_DEFAULT);
    if (page->tree.mode == MODE_QUIRKS)
        add_sheet(page, engine->assets[ASSET_QUIRKS_SHEET], ORIGIN_DEFAULT);
    if (page->markup.is_own)
        add_sheet(page, engine->assets[ASSET_PAGES_SHEET], ORIGIN_DEFAULT);
    if ((engine->user_sheet.text.length && !page->markup.is_own &&
         !add_sheet(page, engine->user_sheet, ORIGIN_USER)) ||
        !add_author_sheets(page))
        return false;

    if (aids.forces_colors)
        add_sheet(page, engine->assets[ASSET_FORCED_SHEET], ORIGIN_USER);
    if (aids.enlarges_text && !page->markup.is_own)
        add_sheet(page, engine->assets[ASSET_ENLARGED_SHEET], ORIGIN_USER);
    int theme = options->theme == THEME_NONE && page->markup.wants_theme ? THEME_LIGHT : options->theme;
    if (theme != THEME_NONE && !page->markup.is_own && !sets_colors(page)) {
        add_sheet(page, engine->assets[ASSET_THEME_SHEET], ORIGIN_DEFAULT);
        add_sheet(page, engine->assets[ASSET_THEME_SHEET + theme], ORIGIN_DEFAULT);
    }
    char title[sizeof page->title];
    Writer writer = writer_over(title, sizeof title);
    stream_document_prepare(&page->cascade, &writer);
    if (writer.length)
        string_set(page->title, sizeof page->title, slice_trim(writer_text(&writer)));
    return true;
}
