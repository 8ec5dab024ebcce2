/* A page's own fonts: those of its @font-face rules, and those in its set's fonts/ folder. */
#include "browser/page.h"

/* `declared` is the rule that says what the file is, or NULL. Without a face, `cause` says why. */
static Face *open_file(Page *page, const char *path, const FileInfo *info, const DeclaredFont *declared,
                       const char **cause) {
    Fonts *fonts = page->engine->fonts;
    PageFile *file = page_add_file(page, path, info);
    *cause = "the file is larger than 32 MB";
    if (!file || info->size > LIMIT_FONT_BYTES)
        return NULL;
    uint64_t key =
        hash_mix(page_file_key(file), declared ? (uint64_t)declared->boldest << 1 | declared->italic : 0);
    Face *face = fonts_find_loaded(fonts, key);
    if (!face) {
        Slice bytes = page_file_read(page, file, SIZE_MAX);
        face = fonts_load(fonts, key, bytes);
        page_file_release(file, bytes);
    }
    LoadStatus status = face ? LOAD_OK : page_file_status(page, file);
    *cause = status == LOAD_OK ? "it is not a TTF, OTF, WOFF or WOFF2 font" : load_status_text(status);
    /* The rule has the last word on what the face is, and so on what must be synthesized. */
    if (face && declared && declared->lightest == declared->boldest)
        face->weight = declared->boldest;
    if (face && declared)
        face->italic = declared->italic;
    return face;
}

static Face *open_url(Page *page, const FontRule *rule, Slice url, const DeclaredFont *declared,
                      const char **cause) {
    Location location;
    FileInfo info;
    LoadStatus status = page_follow(page, names_text(&page->tree.names, rule->base), url, &location, &info);
    *cause = load_status_text(status);
    if (status == LOAD_OK)
        return open_file(page, location.path, &info, declared, cause);
    if (status == LOAD_MISSING || load_status_may_pass(status))
        page_add_file(page, location.path, NULL);
    *cause = status == LOAD_PENDING ? NULL : *cause;
    return NULL;
}

static bool is_usable_format(Slice rest) {
    return slice_find_folded(rest, SLICE("embedded-opentype")) == rest.length &&
           slice_find_folded(rest, SLICE("svg")) == rest.length;
}

/* Which characters need them is not known yet, so this asks for the faces that have a Latin letter. */
void page_ask_for_fonts(Page *page, const FontRequest *request) {
    const Names *names = &page->tree.names;
    for (uint32_t i = 0; i < page->rules.fonts.count && i < LIMIT_PAGE_FONTS; i++) {
        const FontRule *rule = POOL_AT(&page->rules.fonts, FontRule, i);
        Slice families = request->families;
        bool is_wanted = rule->italic == request->italic &&
                         slice_equal(slice_cut(&families, ','), names_text(names, rule->family)) &&
                         (rule->lightest > 500) <= (request->weight > 500) &&
                         declared_ranges_include(rule->ranges, 'a');
        for (Slice rest = rule->sources; is_wanted && !css_is_finished(rest); css_next(&rest)) {
            Slice source = css_take_until(&rest, ",");
            CssToken token = css_next(&source);
            Location location;
            if (token.kind != CSS_URL || !is_usable_format(source))
                continue;
            if (page_follow(page, names_text(names, rule->base), token.text, &location, &(FileInfo){0}) ==
                LOAD_PENDING)
                page_add_file(page, location.path, NULL);
            is_wanted = false;
        }
    }
}

/* sources: (url format? | "local(" name ")"), separated by commas. The first that works is taken. */
static Face *load_rule(void *context, const DeclaredFont *declared) {
    Page *page = context;
    Names *names = &page->tree.names;
    const FontRule *rule = POOL_AT(&page->rules.fonts, FontRule, declared->rule);
    const char *cause = NULL;
    Face *face = NULL;
    for (Slice rest = rule->sources; !face && !css_is_finished(rest); css_next(&rest)) {
        Slice source = css_take_until(&rest, ",");
        CssToken token = css_next(&source);
        if (token.kind == CSS_FUNCTION) {
            Slice name = css_take_block(&source, ')');
            face = fonts_find_installed(
                page->engine->fonts,
                css_peek(name).kind == CSS_STRING ? css_peek(name).text : slice_trim(name),
                &(FontRequest){.weight = declared->boldest, .italic = declared->italic});
        } else if (token.kind == CSS_URL && is_usable_format(source)) {
            face = open_url(page, rule,
                            token.has_escapes ? names_text(names, value_intern(&token, names, &page->scratch))
                                              : token.text,
                            declared, &cause);
        }
    }
    if (!face && cause)
        diagnostics_report(&page->diagnostics, SEVERITY_WARNING,
                           &POOL_AT(&page->rules.sheets, Sheet, rule->sheet)->source, rule->sources.data,
                           "cannot use the font \"%.*s\": %s",
                           SLICE_ARGUMENTS(slice_head(declared->family, 100)), cause);
    return face;
}

static void add_folder(void *context) {
    Page *page = context;
    const DocumentSet *set = &page->engine->set;
    char folder[LIMIT_URL_BYTES], path[LIMIT_URL_BYTES];
    FileInfo info;
    if (set_is_server(set) || !path_join(folder, sizeof folder, slice_of(set->root), SLICE("fonts")) ||
        set_find(set, folder, &info) != LOAD_OK || !info.is_folder)
        return;
    SetEntry *entries;
    size_t count = set_list(set, folder, &page->file_names, &entries);
    for (size_t i = 0; i < count && i < LIMIT_FONT_FILES / 4; i++) {
        const char *cause = NULL;
        Face *face =
            name_is_font(entries[i].name) && path_join(path, sizeof path, slice_of(folder), entries[i].name)
                ? open_file(page, path, &entries[i].info, NULL, &cause)
                : NULL;
        if (face)
            declared_add(&page->engine->fonts->declared, DECLARED_IN_FOLDER,
                         (DeclaredFont){slice_of(face->family), face->weight, face->weight, face->italic,
                                        .face = face});
        else if (cause)
            diagnostics_report(&page->diagnostics, SEVERITY_WARNING, &(Source){.name = slice_of(path)}, NULL,
                               "cannot use the font: %s", cause);
    }
}

void page_declare_fonts(Page *page) {
    DeclaredFonts *declared = &page->engine->fonts->declared;
    declared->load = load_rule;
    declared->add_folder = add_folder;
    declared->context = page;
    for (uint32_t i = 0; i < page->rules.fonts.count; i++) {
        const FontRule *rule = POOL_AT(&page->rules.fonts, FontRule, i);
        if (declared_add(declared, DECLARED_BY_RULE,
                         (DeclaredFont){names_text(&page->tree.names, rule->family), rule->lightest,
                                        rule->boldest, rule->italic, rule->ranges, .rule = i}))
            continue;
        diagnostics_report(&page->diagnostics, SEVERITY_WARNING, &page->source, NULL,
                           "a page may declare only %d fonts", LIMIT_PAGE_FONTS);
        return;
    }
}
