#include "document/page/fonts.h"

#include "engine/style/values/values.h"

/* `declared` is the rule that says what the file is, or NULL. Without a face, `cause` says why. */
static Face *open_file(const PageFonts *own, const char *path, const FileInfo *info,
                       const DeclaredFont *declared, const char **cause) {
    const DocumentSet *set = own->files->set;
    PageFile *file = page_files_add(own->files, path, info);
    *cause = "the file is larger than 32 MB";
    if (!file || info->size > LIMIT_FONT_BYTES)
        return NULL;
    uint64_t style = declared ? (uint64_t)declared->boldest << 1 | declared->italic : 0;
    uint64_t key = hash_mix(page_file_key(file), style);
    Face *face = fonts_find_loaded(own->fonts, key);
    if (!face) {
        Slice bytes = content_load(set, &file->content, SIZE_MAX);
        face = fonts_load(own->fonts, key, bytes);
        content_release(&file->content, bytes);
    }
    if (!face) {
        LoadStatus status = content_status(set, &file->content);
        *cause = status == LOAD_OK ? "it is not a TTF, OTF, WOFF or WOFF2 font" : load_status_text(status);
        return NULL;
    }
    *cause = NULL;
    /* The rule has the last word on what the face is, and so on what must be synthesized. */
    if (declared && declared->lightest == declared->boldest && !face->is_variable)
        face->weight = declared->boldest;
    if (declared)
        face->italic = declared->italic;
    /* A rule that names no weight leaves a variable font all of its own. */
    if (declared && (declared->lightest != 400 || declared->boldest != 400)) {
        face->lightest = declared->lightest;
        face->boldest = declared->boldest;
    }
    return face;
}

static Face *open_url(const PageFonts *own, const FontRule *rule, Slice url, const DeclaredFont *declared,
                      const char **cause) {
    Location location;
    FileInfo info;
    LoadStatus status = page_files_follow(own->files, names_text(&own->rules->tree->names, rule->base), url,
                                          &location, &info);
    *cause = load_status_text(status);
    if (status == LOAD_OK)
        return open_file(own, location.path, &info, declared, cause);
    if (status == LOAD_MISSING || load_status_may_pass(status))
        page_files_add(own->files, location.path, NULL);
    if (status == LOAD_PENDING)
        *cause = NULL;
    return NULL;
}

static bool is_usable_format(Slice rest) {
    CssToken hint = css_next(&rest);
    if (hint.kind != CSS_FUNCTION || !css_name_is(&hint, "format"))
        return true;
    Slice name = css_next(&rest).text;
    name.length -= slice_ends_with(name, "-variations") ? strlen("-variations") : 0;
    return slice_word_index(name, "truetype opentype woff woff2 collection") >= 0;
}

/* sources: (url format? | "local(" name ")"), separated by commas. The first that works is taken. */
static Face *load_rule(const PageFonts *own, const DeclaredFont *declared) {
    Names *names = &own->rules->tree->names;
    const FontRule *rule = POOL_AT(&own->rules->fonts, FontRule, declared->rule);
    const char *cause = NULL;
    Face *face = NULL;
    for (Slice rest = rule->sources; !face && !css_is_finished(rest); css_next(&rest)) {
        Slice source = css_take_until(&rest, ",");
        CssToken token = css_next(&source);
        if (token.kind == CSS_FUNCTION) {
            Slice name = css_take_block(&source, ')');
            Slice family = css_peek(name).kind == CSS_STRING ? css_peek(name).text : slice_trim(name);
            face = font_library_find_installed(
                own->fonts->library, family,
                &(FontRequest){.weight = declared->boldest, .italic = declared->italic});
        } else if (token.kind == CSS_URL && is_usable_format(source)) {
            Slice url = token.text;
            if (token.has_escapes)
                url = names_text(names, value_intern(&token, names, own->rules->scratch));
            face = open_url(own, rule, url, declared, &cause);
        }
    }
    if (!face && cause)
        diagnostics_report(own->rules->diagnostics, SEVERITY_WARNING,
                           &POOL_AT(&own->rules->sheets, Sheet, rule->sheet)->source, rule->sources.data,
                           "cannot use the font \"%.*s\": %s",
                           SLICE_ARGUMENTS(slice_head(declared->family, 100)), cause);
    return face;
}

static bool find_folder(const DocumentSet *set, char folder[LIMIT_URL_BYTES]) {
    FileInfo info;
    return set_can_list(set) && path_join(folder, LIMIT_URL_BYTES, slice_of(set->root), SLICE("fonts")) &&
           set_find(set, folder, &info) == LOAD_OK && info.is_folder;
}

static void load_from_folder(const PageFonts *own, const char *path, const FileInfo *info) {
    const char *cause;
    Face *face = open_file(own, path, info, NULL, &cause);
    if (face)
        declared_add(&own->fonts->declared, DECLARED_IN_FOLDER,
                     (DeclaredFont){slice_of(face->family), face->is_variable ? 1 : face->weight,
                                    face->is_variable ? 1000 : face->weight, face->italic, .face = face});
    else
        diagnostics_report(own->rules->diagnostics, SEVERITY_WARNING, &(Source){.name = slice_of(path)}, NULL,
                           "cannot use the font: %s", cause);
}

static void load_folder(const PageFonts *own) {
    char folder[LIMIT_URL_BYTES], path[LIMIT_URL_BYTES];
    SetEntry *entries;
    if (!find_folder(own->files->set, folder))
        return;
    size_t count = set_list(own->files->set, folder, &own->files->names, &entries), fonts = 0;
    for (size_t i = 0; i < count; i++) {
        if (!name_is_font(entries[i].name) ||
            !path_join(path, sizeof path, slice_of(folder), entries[i].name))
            continue;
        if (++fonts > LIMIT_FOLDER_FONTS) {
            diagnostics_report(own->rules->diagnostics, SEVERITY_WARNING, &(Source){.name = slice_of(folder)},
                               NULL, "only its first %d fonts are used", LIMIT_FOLDER_FONTS);
            return;
        }
        load_from_folder(own, path, &entries[i].info);
    }
}

bool page_fonts_load_lacking(const PageFonts *own) {
    DeclaredFonts *declared = &own->fonts->declared;
    if (!declared->is_lacking)
        return false;
    for (DeclaredFont *font = declared->fonts; font < declared->fonts + declared->rule_count; font++) {
        if (font->need != FONT_LACKING)
            continue;
        font->face = load_rule(own, font);
        font->need = FONT_TRIED;
    }
    if (declared->folder == FONT_LACKING) {
        load_folder(own);
        declared->folder = FONT_TRIED;
    }
    declared->is_lacking = false;
    fonts_forget_sizes(own->fonts);
    return true;
}

void page_fonts_declare(const PageFonts *own) {
    DeclaredFonts *declared = &own->fonts->declared;
    char folder[LIMIT_URL_BYTES];
    declared->folder = find_folder(own->files->set, folder) ? FONT_UNASKED : FONT_TRIED;
    for (uint32_t i = 0; i < own->rules->fonts.count; i++) {
        const FontRule *rule = POOL_AT(&own->rules->fonts, FontRule, i);
        if (declared_add(declared, DECLARED_BY_RULE,
                         (DeclaredFont){names_text(&own->rules->tree->names, rule->family), rule->lightest,
                                        rule->boldest, rule->italic, rule->ranges, .rule = i}))
            continue;
        diagnostics_report(own->rules->diagnostics, SEVERITY_WARNING, &own->rules->tree->source, NULL,
                           "a page may declare only %d fonts", LIMIT_PAGE_FONTS);
        return;
    }
}
