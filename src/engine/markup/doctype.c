#include "engine/markup/doctype.h"

static Slice cut_identifier(Slice *rest, bool *malformed) {
    *rest = slice_trim_start(*rest);
    if (!slice_starts_with(*rest, "\"") && !slice_starts_with(*rest, "'")) {
        *malformed |= rest->length > 0;
        rest->length = 0;
        return (Slice){0};
    }
    char quote = rest->data[0];
    *rest = slice_skip(*rest, 1);
    *malformed |= slice_find_byte(*rest, quote) == rest->length;
    return slice_cut(rest, quote);
}

static DocumentMode mode_of_public_id(Slice id, bool has_system_id) {
    /* The standard's list, gathered into the prefixes that its entries share. */
    static const char *const quirky[] = {"+//Silmaril//",
                                         "-//AS//",
                                         "-//AdvaSoft",
                                         "-//IETF//DTD HTML",
                                         "-//Metrius//",
                                         "-//Microsoft//DTD Internet Explorer",
                                         "-//Netscape Comm. Corp.//",
                                         "-//O'Reilly and Associates//",
                                         "-//SQ//",
                                         "-//SoftQuad",
                                         "-//Spyglass//",
                                         "-//Sun Microsystems Corp.//",
                                         "-//W3C//DTD HTML 3",
                                         "-//W3C//DTD HTML 4.0 Frameset//",
                                         "-//W3C//DTD HTML 4.0 Transitional//",
                                         "-//W3C//DTD HTML Experimental",
                                         "-//W3C//DTD W3 HTML//",
                                         "-//W3O//DTD W3 HTML",
                                         "-//WebTechs//",
                                         "-/W3C/DTD HTML 4.0 Transitional/EN"};
    for (size_t i = 0; i < COUNT_OF(quirky); i++)
        if (slice_starts_with(id, quirky[i]))
            return MODE_QUIRKS;
    if (slice_is(id, "HTML"))
        return MODE_QUIRKS;
    if (slice_starts_with(id, "-//W3C//DTD HTML 4.01 Frameset//") ||
        slice_starts_with(id, "-//W3C//DTD HTML 4.01 Transitional//"))
        return has_system_id ? MODE_LIMITED_QUIRKS : MODE_QUIRKS;
    if (slice_starts_with(id, "-//W3C//DTD XHTML 1.0 Frameset//") ||
        slice_starts_with(id, "-//W3C//DTD XHTML 1.0 Transitional//"))
        return MODE_LIMITED_QUIRKS;
    return MODE_STANDARDS;
}

Doctype doctype_parse(Slice text) {
    Doctype doctype = {.name = slice_cut_word(&text)};
    text = slice_trim_start(text);
    bool is_public = slice_starts_with(text, "public"), malformed = false;
    if (is_public || slice_starts_with(text, "system")) {
        text = slice_skip(text, strlen("public"));
        if (is_public)
            doctype.public_id = cut_identifier(&text, &malformed);
        doctype.system_id = cut_identifier(&text, &malformed);
        malformed |= !doctype.public_id.data && !doctype.system_id.data;
    } else {
        malformed = text.length > 0;
    }
    doctype.mode = malformed || !slice_is(doctype.name, "html")
                       ? MODE_QUIRKS
                       : mode_of_public_id(doctype.public_id, doctype.system_id.data != NULL);
    return doctype;
}
