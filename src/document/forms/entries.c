#include "document/forms/entries.h"

#include "document/forms/values.h"
#include "engine/style/states.h"
#include "sources/sets/decode.h"

typedef struct {
    const Marks *marks;
    const Sending *sending;
    Arena *memory;
    FormEntry **end;
} Lister;

static void add(Lister *lister, Slice name, const Writer *value, FieldType type) {
    Slice text = writer_keep(value, lister->memory);
    FormEntry *entry = ARENA_TAKE(lister->memory, FormEntry, 1);
    if (!entry)
        return;
    *entry = (FormEntry){NULL, name, text, type};
    *lister->end = entry;
    lister->end = &entry->next;
}

static void add_coordinate(Lister *lister, Slice name, char axis, int number) {
    Writer text = writer_in(lister->memory);
    writer_put(&text, name);
    writer_format(&text, "%s%c", name.length ? "." : "", axis);
    name = writer_keep(&text, lister->memory);
    text = writer_in(lister->memory);
    writer_format(&text, "%d", number);
    add(lister, name, &text, FIELD_IMAGE);
}

static void add_options(Lister *lister, NodeId select, Slice name) {
    const Tree *tree = lister->marks->tree;
    for (NodeId id = select; id; id = tree_following(tree, id, select)) {
        if (tree_html_tag(tree, id) != NAME_option || !state_is_checked(lister->marks, id) ||
            state_is_disabled(tree, id))
            continue;
        Writer value = writer_in(lister->memory);
        control_write_option(tree, id, false, &value);
        add(lister, name, &value, FIELD_SELECT);
    }
}

static void add_value(Lister *lister, NodeId control, FieldType type, Slice name) {
    const Tree *tree = lister->marks->tree;
    Writer value = writer_in(lister->memory);
    if (type == FIELD_HIDDEN && slice_is(name, "_charset_"))
        writer_put_string(&value,
                          strcmp(lister->sending->charset, "utf-8") ? lister->sending->charset : "UTF-8");
    else if (type == FIELD_SUBMIT && tree_html_tag(tree, control) == NAME_input &&
             !tree_attribute(tree, control, NAME_value).data)
        writer_put_string(&value, "Submit");
    else
        values_write(lister->marks, control, &value);
    add(lister, name, &value, type);
    Slice direction = field_attribute(tree, control, "dirname");
    if (!direction.length)
        return;
    while (tree_node(tree, control)->parent && !tree_attribute(tree, control, NAME_dir).data)
        control = tree_node(tree, control)->parent;
    value = writer_in(lister->memory);
    writer_put_string(&value, slice_is(tree_attribute(tree, control, NAME_dir), "rtl") ? "rtl" : "ltr");
    add(lister, direction, &value, FIELD_HIDDEN);
}

FormEntry *entries_of(const Marks *marks, const Sending *sending, Arena *memory) {
    const Tree *tree = marks->tree;
    FormEntry *first = NULL;
    Lister lister = {marks, sending, memory, &first};
    for (NodeId id = 0; (id = control_next(tree, sending->form, id));) {
        FieldType type = field_type(tree, id);
        Slice name = tree_attribute(tree, id, NAME_name);
        bool is_tick = type == FIELD_CHECKBOX || type == FIELD_RADIO;
        if (state_is_disabled(tree, id) || (type >= FIELD_SUBMIT && id != sending->submitter) ||
            (is_tick && !state_is_checked(marks, id)))
            continue;
        if (type == FIELD_IMAGE) {
            add_coordinate(&lister, name, 'x', sending->point.x);
            add_coordinate(&lister, name, 'y', sending->point.y);
        } else if (name.length && type == FIELD_SELECT) {
            add_options(&lister, id, name);
        } else if (name.length) {
            add_value(&lister, id, type, name);
        }
    }
    return first;
}

typedef enum { ESCAPE_NOTHING, ESCAPE_NAME, ESCAPE_URL } Escape;

typedef struct {
    Writer *out;
    Escape escape;
    char previous;
} Escaping;

static void put_escaped_byte(const Escaping *escaping, char c) {
    bool is_plain = escaping->escape == ESCAPE_URL ? ascii_is_alphanumeric(c) || (c && strchr("*-._ ", c))
                                                   : !escaping->escape || !c || !strchr("\"\r\n", c);
    if (is_plain)
        writer_put_byte(escaping->out, (char)(c == ' ' && escaping->escape == ESCAPE_URL ? '+' : c));
    else
        writer_format(escaping->out, "%%%02X", (uint8_t)c);
}

/* Every line ends with CR LF. */
static void put_escaped(void *context, Slice bytes) {
    Escaping *escaping = context;
    for (size_t i = 0; i < bytes.length; escaping->previous = bytes.data[i++]) {
        char c = bytes.data[i];
        if (c == '\n' && escaping->previous == '\r')
            continue;
        if (c == '\n' || c == '\r')
            put_escaped_byte(escaping, '\r');
        put_escaped_byte(escaping, (char)(c == '\r' ? '\n' : c));
    }
}

static void put(Writer *out, Slice text, const char *charset, Escape escape) {
    char buffer[256];
    Escaping escaping = {out, escape, 0};
    Writer encoded = {buffer, sizeof buffer, .flush = put_escaped, .context = &escaping};
    decode_write_back(charset, text, &encoded);
    writer_flush(&encoded);
}

void entries_write(const FormEntry *entries, FormEncoding encoding, const char *charset, const char *boundary,
                   Writer *out) {
    for (const FormEntry *entry = entries; entry; entry = entry->next) {
        if (encoding == ENCODING_MULTIPART) {
            writer_format(out, "--%s\r\nContent-Disposition: form-data; name=\"", boundary);
            put(out, entry->name, charset, ESCAPE_NAME);
            writer_put_string(out, entry->type == FIELD_FILE
                                       ? "\"; filename=\"\"\r\nContent-Type: application/octet-stream"
                                       : "\"");
            writer_put_string(out, "\r\n\r\n");
        } else {
            writer_repeat(out, '&', encoding == ENCODING_URL && entry != entries);
            put(out, entry->name, charset, encoding == ENCODING_URL ? ESCAPE_URL : ESCAPE_NOTHING);
            writer_put_byte(out, '=');
        }
        put(out, entry->value, charset, encoding == ENCODING_URL ? ESCAPE_URL : ESCAPE_NOTHING);
        writer_put_string(out, encoding == ENCODING_URL ? "" : "\r\n");
    }
    if (encoding == ENCODING_MULTIPART)
        writer_format(out, "--%s--\r\n", boundary);
}
