#include "sources/data/escaper.h"

#include "sources/sets/location.h"

#define RAW_TAGS "style script title textarea xmp iframe noembed noframes"
#define ADDRESS_ATTRIBUTES "href src poster data action formaction background xlink:href"

enum { NAME_BYTES = sizeof((Escaper){0}.tag) };

static void add_to_name(char name[NAME_BYTES], char c) {
    size_t length = strlen(name);
    if (length + 1 == NAME_BYTES)
        return;
    name[length] = ascii_lower(c);
    name[length + 1] = '\0';
}

static bool has_just_written(const Escaper *escaper, const char *text) {
    return slice_ends_with(writer_text(escaper->out), text);
}

static void end_tag(Escaper *escaper) {
    escaper->spot = slice_word_index(slice_of(escaper->tag), RAW_TAGS) >= 0 ? SPOT_RAW_TEXT : SPOT_TEXT;
    escaper->is_in_css_url = false;
    Slice tag = slice_skip(writer_text(escaper->out), escaper->tag_start);
    escaper->script = (ScriptText){.is_json = !strcmp(escaper->tag, "script") &&
                                              slice_find_folded(tag, SLICE("/json")) < tag.length};
}

static void begin_value(Escaper *escaper, char quote, size_t start) {
    escaper->spot = SPOT_VALUE;
    escaper->quote = quote;
    escaper->start = start;
    escaper->has_own_quote = escaper->is_in_css_url = escaper->is_in_query = false;
    escaper->script = (ScriptText){0};
}

static void follow_bracket(Escaper *escaper, char c) {
    escaper->tag[0] = '\0';
    escaper->tag_start = escaper->start = escaper->out->length - 1;
    if (ascii_is_letter(c) || c == '/') {
        escaper->spot = SPOT_TAG_NAME;
        add_to_name(escaper->tag, c);
    } else if (c == '!' || c == '?') {
        escaper->spot = SPOT_COMMENT;
    } else if (c != '<') {
        escaper->spot = SPOT_TEXT;
    }
}

static void follow_tag(Escaper *escaper, char c) {
    if (c == '>') {
        end_tag(escaper);
    } else if (ascii_is_space(c) || c == '/') {
        escaper->spot = SPOT_IN_TAG;
    } else if (escaper->spot == SPOT_TAG_NAME) {
        add_to_name(escaper->tag, c);
    } else if (c == '=') {
        escaper->spot = SPOT_BEFORE_VALUE;
    } else {
        if (escaper->spot == SPOT_IN_TAG)
            escaper->attribute[0] = '\0';
        escaper->spot = SPOT_ATTRIBUTE_NAME;
        add_to_name(escaper->attribute, c);
    }
}

static void follow_inside(Escaper *escaper, char c) {
    bool is_reference = escaper->spot == SPOT_VALUE && c == ';';
    if (is_reference && has_just_written(escaper, "&quot;"))
        script_text_follow(&escaper->script, '"');
    else if (is_reference && (has_just_written(escaper, "&#39;") || has_just_written(escaper, "&apos;")))
        script_text_follow(&escaper->script, '\'');
    else
        script_text_follow(&escaper->script, c);
    escaper->is_in_query |= c == '?' || c == '#';
    if (c == '(' || c == ')')
        escaper->is_in_css_url = has_just_written(escaper, "url(");
}

static bool ends_value(const Escaper *escaper, char c) {
    return escaper->quote ? c == escaper->quote : ascii_is_space(c) || c == '>';
}

static void follow_value(Escaper *escaper, char c) {
    if (escaper->spot == SPOT_BEFORE_VALUE && ascii_is_space(c))
        return;
    bool is_opening_quote = escaper->spot == SPOT_BEFORE_VALUE && (c == '"' || c == '\'');
    if (is_opening_quote) {
        begin_value(escaper, c, escaper->out->length);
        return;
    }
    if (escaper->spot == SPOT_BEFORE_VALUE)
        begin_value(escaper, 0, escaper->out->length - 1);
    if (ends_value(escaper, c))
        follow_tag(escaper, c == '>' ? '>' : ' ');
    else
        follow_inside(escaper, c);
}

static void follow_comment(Escaper *escaper, char c) {
    bool has_dashes = slice_starts_with(slice_skip(writer_text(escaper->out), escaper->start), "!--");
    if (c == '>' && (!has_dashes || has_just_written(escaper, "-->") || has_just_written(escaper, "--!>")))
        escaper->spot = SPOT_TEXT;
}

static void follow_raw_text(Escaper *escaper, char c) {
    Slice written = writer_text(escaper->out);
    follow_inside(escaper, c);
    if (!slice_ends_with(written, escaper->tag) ||
        !slice_ends_with(slice_head(written, written.length - strlen(escaper->tag)), "</"))
        return;
    escaper->spot = SPOT_TAG_NAME;
    escaper->tag[0] = '\0';
}

static void put_markup_byte(Escaper *escaper, char c) {
    bool has_own_quote = escaper->spot == SPOT_VALUE && escaper->has_own_quote;
    if (has_own_quote && ends_value(escaper, c))
        writer_put_byte(escaper->out, '"');
    writer_put(escaper->out, has_own_quote && c == '"' ? SLICE("&quot;") : (Slice){&c, 1});
    switch (escaper->spot) {
    case SPOT_TEXT: escaper->spot = c == '<' ? SPOT_AFTER_BRACKET : SPOT_TEXT; break;
    case SPOT_AFTER_BRACKET: follow_bracket(escaper, c); break;
    case SPOT_TAG_NAME:
    case SPOT_IN_TAG:
    case SPOT_ATTRIBUTE_NAME: follow_tag(escaper, c); break;
    case SPOT_BEFORE_VALUE:
    case SPOT_VALUE: follow_value(escaper, c); break;
    case SPOT_COMMENT: follow_comment(escaper, c); break;
    case SPOT_RAW_TEXT: follow_raw_text(escaper, c); break;
    }
}

void escaper_put_markup(Escaper *escaper, Slice markup) {
    for (size_t i = 0; i < markup.length && !escaper->out->overflowed; i++)
        put_markup_byte(escaper, markup.data[i]);
}

static bool is_plain(char c) {
    return ascii_is_alphanumeric(c) || (uint8_t)c >= 0x80;
}

/* Fit for a value in any quotes or none. `depth` is how often it will be decoded. */
static void put_in_attribute(Writer *out, Slice text, int depth) {
    for (size_t i = 0; i < text.length; i++) {
        if (is_plain(text.data[i]))
            writer_put_byte(out, text.data[i]);
        else
            writer_format(out, "&%s#%d;", depth > 1 ? "amp;" : "", text.data[i]);
    }
}

static bool has_balanced_brackets(Slice text) {
    int depth = 0;
    for (size_t i = 0; i < text.length && depth >= 0; i++)
        depth += (text.data[i] == '(') - (text.data[i] == ')');
    return !depth;
}

/* Lengths and colours such as "rgb(0 0 0 / 50%)" pass. Whatever could end a declaration, a string or the
 * sheet becomes an escape, which CSS takes for a letter. */
static void put_in_style(const Escaper *escaper, Slice text) {
    const char *passed = has_balanced_brackets(text) ? "#%.,+-_/ ()" : "#%.,+-_/ ";
    if (escaper->is_in_css_url)
        passed = "#%.,+-_/:?=";
    for (size_t i = 0; i < text.length; i++) {
        char buffer[16];
        Writer piece = writer_over(buffer, sizeof buffer);
        if (is_plain(text.data[i]) || (text.data[i] && strchr(passed, text.data[i])))
            writer_put_byte(&piece, text.data[i]);
        else
            writer_format(&piece, "\\%x ", text.data[i]);
        if (escaper->spot == SPOT_VALUE)
            put_in_attribute(escaper->out, writer_text(&piece), 1);
        else
            writer_put(escaper->out, writer_text(&piece));
    }
}

/* Of the value so far, as a browser reads it: without white space, and with its references decoded. */
static bool is_script_address(const Escaper *escaper, Slice more) {
    char buffer[sizeof "javascript:" - 1];
    Writer start = writer_over(buffer, sizeof buffer);
    Slice parts[] = {slice_skip(writer_text(escaper->out), escaper->start), more};
    for (Slice *rest = parts; rest < parts + COUNT_OF(parts); rest++) {
        while (rest->length && start.length < sizeof buffer) {
            int byte = (uint8_t)rest->data[0];
            Slice after = slice_skip(*rest, 2);
            bool is_reference = rest == parts && slice_starts_with(*rest, "&#") &&
                                slice_to_integer(slice_cut(&after, ';'), 0, 127, &byte);
            *rest = is_reference ? after : slice_skip(*rest, 1);
            if (byte > ' ')
                writer_put_byte(&start, (char)byte);
        }
    }
    return slice_is(writer_text(&start), "javascript:");
}

static void write_in_attribute(void *out, Slice text) {
    put_in_attribute(out, text, 1);
}

static void put_in_handler(const Escaper *escaper, Slice value) {
    char buffer[256];
    Writer code = {buffer, sizeof buffer, .flush = write_in_attribute, .context = escaper->out};
    script_text_put(&escaper->script, value, &code);
    writer_flush(&code);
}

/* At the start it is the address itself, but never a script or one of Placard's commands. Further on it is
 * one part of it. A value never says where a script comes from, only which of the page's own it is. */
static void put_in_address(const Escaper *escaper, Slice text) {
    Writer *out = escaper->out;
    bool is_of_script = !strcmp(escaper->tag, "script");
    if (is_script_address(escaper, text) || (is_of_script && slice_find_byte(text, '/') < text.length))
        return;
    if (out->length == escaper->start && !is_of_script) {
        Location location;
        bool is_resolved = location_resolve(&location, SLICE("/"), SLICE(""), text);
        if ((is_resolved && location.scheme != SCHEME_OWN) || slice_starts_with(text, "data:"))
            put_in_attribute(out, text, 1);
        return;
    }
    for (size_t i = 0; i < text.length; i++) {
        char c = text.data[i];
        if (ascii_is_alphanumeric(c) || (c && strchr(escaper->is_in_query ? "-._" : "-._/@+", c)))
            writer_put_byte(out, c);
        else
            writer_format(out, "%%%02X", (uint8_t)c);
    }
}

static void put_in_value(Escaper *escaper, Slice value) {
    Slice attribute = slice_of(escaper->attribute);
    /* Without quotes, an empty value would take the next attribute for its own. */
    if (escaper->spot == SPOT_BEFORE_VALUE) {
        writer_put_byte(escaper->out, '"');
        begin_value(escaper, 0, escaper->out->length);
        escaper->has_own_quote = true;
    }
    if (slice_is(attribute, "style"))
        put_in_style(escaper, value);
    else if (slice_starts_with(attribute, "on") || is_script_address(escaper, SLICE("")))
        put_in_handler(escaper, value);
    else if (slice_word_index(attribute, ADDRESS_ATTRIBUTES) >= 0)
        put_in_address(escaper, value);
    else
        put_in_attribute(escaper->out, value, slice_is(attribute, "srcdoc") ? 2 : 1);
}

/* What follows a "<" or an "&" must not make a tag or a reference of it. */
static void put_in_text(Escaper *escaper, Slice value) {
    if (value.length &&
        (has_just_written(escaper, "<") || has_just_written(escaper, "</") ||
         has_just_written(escaper, "&")) &&
        (uint8_t)value.data[0] < 0x80) {
        writer_format(escaper->out, "&#%d;", value.data[0]);
        value = slice_skip(value, 1);
    }
    writer_put_markup_text(escaper->out, value);
}

bool escaper_put_value(Escaper *escaper, Slice value) {
    switch (escaper->spot) {
    case SPOT_AFTER_BRACKET:
    case SPOT_TEXT:
        put_in_text(escaper, value);
        escaper->spot = value.length ? SPOT_TEXT : escaper->spot;
        return true;
    case SPOT_BEFORE_VALUE:
    case SPOT_VALUE: put_in_value(escaper, value); return true;
    case SPOT_RAW_TEXT:
        if (!strcmp(escaper->tag, "style"))
            put_in_style(escaper, value);
        else if (!strcmp(escaper->tag, "script"))
            script_text_put(&escaper->script, value, escaper->out);
        else if (!strcmp(escaper->tag, "title") || !strcmp(escaper->tag, "textarea"))
            put_in_text(escaper, value);
        return true;
    case SPOT_COMMENT: return true;
    default: return false;
    }
}
