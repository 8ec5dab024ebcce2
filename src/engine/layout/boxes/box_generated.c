/* Generated content, with its counters and quotation marks (CSS 2.1, 12.2 to 12.4). */
#include "engine/layout/boxes/box_builder.h"

#include "engine/style/values/packed.h"

/* The innermost counter of that name from `first` on, or NULL. */
static CounterChange *find_counter(BoxBuilder *builder, Name name, size_t first) {
    for (size_t i = builder->counter_count; i-- > first;)
        if (builder->counters[i].name == name)
            return &builder->counters[i];
    return NULL;
}

/* One that an earlier sibling made is replaced, and any other is hidden. */
void box_reset_counter(BoxBuilder *builder, CounterChange change) {
    CounterChange *counter = find_counter(builder, change.name, builder->first_sibling_counter);
    if (!counter && builder->counter_count < LIMIT_COUNTERS)
        counter = &builder->counters[builder->counter_count++];
    if (counter)
        *counter = change;
}

void box_change_counters(BoxBuilder *builder, const Style *style) {
    const Names *names = &builder->layout->tree->names;
    const Name lists[] = {style->counter_resets, style->counter_increments, style->counter_sets};
    for (size_t kind = 0; kind < COUNT_OF(lists); kind++) {
        for (size_t i = 0; i < PACKED_COUNT(names, lists[kind], CounterChange); i++) {
            CounterChange change = PACKED_AT(names, lists[kind], CounterChange, i),
                          *counter = kind ? find_counter(builder, change.name, 0) : NULL;
            int64_t sum = counter ? (int64_t)counter->value + change.value : 0;
            if (!counter)
                box_reset_counter(builder, change);
            else
                counter->value = kind == 2             ? change.value
                                 : (int32_t)sum == sum ? (int32_t)sum
                                                       : counter->value;
        }
    }
}

/* arguments: name ("," separator)? ("," type)? */
static void write_counters(BoxBuilder *builder, Slice arguments, bool writes_all, Writer *out) {
    CssToken token = css_next(&arguments);
    char buffer[CSS_NAME_CAPACITY];
    Name name = css_name_is(&token, "list-item")
                    ? LIST_ITEM_COUNTER
                    : names_find(&builder->layout->tree->names, css_name(&token, buffer));
    Slice separator =
        writes_all && css_take_delimiter(&arguments, ',') ? css_next(&arguments).text : SLICE("");
    int type = css_take_delimiter(&arguments, ',') ? css_take_keyword_of(&arguments, LIST_TYPE_WORDS) : -1;
    const CounterChange *innermost = find_counter(builder, name, 0);
    for (const CounterChange *counter = builder->counters; writes_all && innermost && counter < innermost;
         counter++) {
        if (counter->name != name)
            continue;
        box_write_number(counter->value, type < 0 ? LIST_DECIMAL : (uint32_t)type, out);
        css_write_unescaped(separator, out);
    }
    box_write_number(innermost ? innermost->value : 0, type < 0 ? LIST_DECIMAL : (uint32_t)type, out);
}

static void write_quotation_mark(BoxBuilder *builder, const Style *style, int keyword, Writer *out) {
    bool closes = keyword % 2;
    if (closes && !builder->quote_depth)
        return;
    int depth = closes ? --builder->quote_depth : builder->quote_depth++;
    Slice pairs = style->quotes ? names_text(&builder->layout->tree->names, style->quotes)
                                : SLICE("'\u201C' '\u201D' '\u2018' '\u2019'"),
          mark = SLICE("");
    for (; keyword < 2 && depth >= 0 && css_peek(pairs).kind == CSS_STRING; depth--) {
        Slice opening = css_next(&pairs).text, closing = css_next(&pairs).text;
        mark = closes ? closing : opening;
    }
    css_write_unescaped(mark, out);
}

static bool shows_own_words(const Tree *tree, NodeId element) {
    FieldType type = tree_html_tag(tree, element) == NAME_input ? field_type(tree, element) : FIELD_NONE;
    return type == FIELD_DATE || type == FIELD_TIME ||
           ((type == FIELD_SUBMIT || type == FIELD_RESET) && !tree_attribute(tree, element, NAME_value).data);
}

Slice box_take_generated_text(BoxBuilder *builder, NodeId element, const Style *style, Slice *content) {
    Layout *layout = builder->layout;
    Writer out = writer_in(&layout->text);
    for (CssToken token; (token = css_peek(*content)).kind != CSS_END && token.kind != CSS_URL;) {
        int quote = css_take_keyword_of(content, "open-quote close-quote no-open-quote no-close-quote");
        if (quote >= 0) {
            write_quotation_mark(builder, style, quote, &out);
        } else if (css_next(content).kind == CSS_STRING) {
            css_write_unescaped(token.text, &out);
        } else if (css_name_is(&token, "attr")) {
            Name attribute =
                names_intern_folded(&layout->tree->names, css_peek(css_take_block(content, ')')).text);
            writer_put(&out, tree_attribute(layout->tree, element, attribute));
        } else {
            write_counters(builder, css_take_block(content, ')'), css_name_is(&token, "counters"), &out);
        }
    }
    if (shows_own_words(layout->tree, element) && layout->measurer->localise && out.length < 64) {
        char english[64];
        string_set(english, sizeof english, writer_text(&out));
        out.length = 0;
        layout->measurer->localise(slice_of(english), &out);
    }
    return writer_keep(&out, &layout->text);
}

void box_add_generated(BoxBuilder *builder, Box *parent, NodeId element, Pseudo pseudo) {
    Layout *layout = builder->layout;
    Names *names = &layout->tree->names;
    cascade_match(layout->cascade, element);
    StyleId id = cascade_compute(layout->cascade, pseudo, parent->style);
    const Style *style = cascade_style(layout->cascade, id);
    Box *box = style->content.url && style->display != DISPLAY_NONE
                   ? box_add(builder, parent, box_kind_for(style), element, id)
                   : NULL;
    if (!box)
        return;
    box->flags |= BOX_ANONYMOUS;
    box_change_counters(builder, style);
    TextState before = box_text_enter(builder, box);
    Box *holder = box_turn_content(builder, box);
    for (Slice rest = names_text(names, style->content.url);
         !css_is_finished(rest) && box->kind != BOX_COLUMN && box->kind != BOX_COLUMN_GROUP;) {
        box_add_text(builder, holder, box_take_generated_text(builder, element, style, &rest), id);
        CssToken url = css_next(&rest);
        if (url.kind == CSS_URL)
            box_add_picture(builder, holder,
                            (Reference){value_intern(&url, names, layout->scratch), style->content.base},
                            SLICE(""));
    }
    box_text_leave(builder, box, before);
}
