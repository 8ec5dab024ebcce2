/* The font is computed first, since other lengths depend on it. Then come the other properties, and last
 * the adjustments that one property makes to another. */
#include "engine/style/compute.h"

#include "engine/style/values/packed.h"

#include <math.h>

static void use_font_for_units(ValueContext *context, const Style *style) {
    context->units.font_size = style->font_size.pixels;
    context->units.x_height = style->font.x_height;
    context->units.zero_width = style->font.zero_width;
    context->units.line_height = (float)length_to_pixels(style->font.line_height);
}

static ValueContext context_for(Cascade *cascade, const Style *parent) {
    RuleTable *rules = cascade->rules;
    const Frame *frame = rules_frame(rules, cascade->matched_element);
    ValueContext context = {.units = {.root_font_size = frame->root_font_size,
                                      .zoom = parent->zoom > 0 ? parent->zoom : rules->device.zoom,
                                      .viewport = frame->viewport,
                                      .container = containers_nearest_size(&cascade->containers, rules,
                                                                           cascade->matched_element)},
                            .root_zoom = frame->root_zoom > 0 ? frame->root_zoom : rules->device.zoom,
                            .current = parent->color,
                            .parent = parent,
                            .names = &rules->tree->names,
                            .scratch = rules->scratch,
                            .quirks = rules->tree->mode == MODE_QUIRKS,
                            .is_rtl = parent->is_rtl,
                            .writing_mode = parent->writing_mode};
    use_font_for_units(&context, parent);
    return context;
}

/* All its lists as one. */
static Slice features_of(Names *names, const Style *style) {
    char buffer[COUNT_OF(style->font_features) * LIMIT_FONT_SETTINGS * sizeof(FontSetting) + 1];
    Writer all = writer_over(buffer, sizeof buffer);
    for (size_t i = 0; i < COUNT_OF(style->font_features); i++)
        if (style->font_features[i])
            writer_put(&all, names_text(names, style->font_features[i]));
    return all.length ? names_text(names, names_intern(names, writer_text(&all))) : (Slice){0};
}

void compute_font(Cascade *cascade, Style *style) {
    Names *names = &cascade->rules->tree->names;
    /* Chromium keeps sizes that come from the default readable. */
    float smallest = style->font_size.is_absolute || style->font_size.pixels == 0 ? 0 : 6;
    FontRequest request = {
        .families = names_text(names, style->font_family),
        .size = fminf(LIMIT_FONT_SIZE, fmaxf(smallest, style->font_size.pixels)),
        .weight = style->font_weight,
        .italic = style->font_style != 0,
        .small_caps = style->font_variant != 0,
        .language = names_text(names, style->language),
        .features = features_of(names, style),
        .variations = style->font_variations ? names_text(names, style->font_variations) : (Slice){0},
        .width = style->font_width == 100 ? 0 : style->font_width,
        .lettering = style_lettering(style),
    };
    style->font = cascade->measurer->font(cascade->measurer->text_context, &request);
    if (request.lettering)
        font_metrics_centre(&style->font);
    if (request.lettering == LETTERS_UPRIGHT)
        style->font.zero_width = (float)length_to_pixels(style->font.ascent + style->font.descent);
}

static void parse_initial(const Property *property, const ValueContext *context, Style *style) {
    Slice value = slice_of(property->initial);
    property->type->parse(&value, property, context, property_field(style, property));
}

void compute_initial_style(Cascade *cascade, Style *style) {
    memset(style, 0, sizeof *style);
    ValueContext context = context_for(cascade, style);
    for (size_t i = 0; i < property_count; i++)
        parse_initial(&properties[i], &context, style);
    style->zoom = cascade->rules->device.zoom;
    cascade->rules->frames[0].root_font_size = style->font_size.pixels;
    compute_font(cascade, style);
}

void compute_begin(Computation *computation, Cascade *cascade, StyleId parent) {
    memset(computation, 0, sizeof *computation);
    computation->cascade = cascade;
    computation->frame = rules_frame(cascade->rules, cascade->matched_element);
    computation->context = context_for(cascade, cascade_style(cascade, parent));
    computation->style.variables = computation->context.parent->variables;
}

static void offer_variable(Computation *computation, const Declaration *declaration) {
    Pool *variables = &computation->cascade->variables;
    /* Sheets that reset dozens of them on every element mostly repeat what is inherited. */
    Slice inherited = variables_find(variables, computation->style.variables, declaration->custom_name);
    /* A drawing's property has an attribute to override, even when it says nothing new. */
    bool is_drawn = names_text(computation->context.names, declaration->custom_name).data[0] != '-';
    bool must_be_own =
        is_drawn || variables_registration(computation->cascade->rules, declaration->custom_name);
    if (!must_be_own && inherited.data && slice_equal(inherited, declaration->value) &&
        !variables_are_used(inherited))
        return;
    WideKeyword keyword = is_drawn ? WIDE_NONE : property_wide_keyword(declaration->value);
    Variable *variable =
        keyword == WIDE_NONE || keyword == WIDE_INITIAL ? POOL_ADD(variables, Variable) : NULL;
    if (!variable)
        return;
    *variable = (Variable){keyword == WIDE_NONE ? declaration->value : (Slice){0}, declaration->custom_name,
                           computation->style.variables};
    computation->style.variables = variables->count - 1;
}

/* `value` with its var()s replaced, kept in `arena`. NULL data when that fails. */
static Slice substituted(Computation *computation, Name own, Slice value, Arena *arena) {
    Writer writer = writer_in(arena);
    VariableScope scope = {computation->cascade->rules,
                           &computation->cascade->variables,
                           computation->style.variables,
                           computation->is_overlay ? 0 : computation->context.parent->variables,
                           computation->cascade->matched_element,
                           own};
    if (!variables_substitute(&scope, value, &writer))
        return (Slice){0};
    return writer_keep(&writer, arena);
}

void compute_settle_variables(Computation *computation) {
    Cascade *cascade = computation->cascade;
    /* Those that fail keep their text through the first pass, so that every member of a cycle finds it. */
    for (int is_last_pass = 0; is_last_pass < 2; is_last_pass++) {
        for (uint32_t index = computation->style.variables;
             index != computation->context.parent->variables;) {
            Variable *variable = POOL_AT(&cascade->variables, Variable, index);
            index = variable->next;
            if (!(is_last_pass ? variables_are_named : variables_are_used)(variable->value))
                continue;
            Slice value = is_last_pass
                              ? (Slice){0}
                              : substituted(computation, variable->name, variable->value, &cascade->arena);
            if (value.data || is_last_pass)
                variable->value = value;
        }
    }
    computation->has_variables_settled = true;
}

void compute_mark_defaults(Computation *computation) {
    if (computation->has_variables_settled)
        memcpy(computation->defaults, computation->winners, sizeof computation->defaults);
}

/* What only Placard's own sheets can say is what the element is, and stays. */
static void offer_to_all(Computation *computation, Slice value, Name base) {
    WideKeyword keyword = property_wide_keyword(value);
    for (size_t i = 0; keyword != WIDE_NONE && i < property_count; i++) {
        Slice name = slice_of(properties[i].name);
        if (slice_starts_with(name, "-placard-") || slice_word_index(name, "direction unicode-bidi") >= 0)
            continue;
        computation->winners[i].value = value;
        computation->winners[i].base = base;
        if (keyword == WIDE_REVERT)
            computation->winners[i] = computation->defaults[i];
    }
}

void compute_offer(Computation *computation, const Declaration *declaration, Name base) {
    bool is_custom = declaration->property == PROPERTY_CUSTOM;
    if (declaration->custom_name && !computation->has_variables_settled)
        offer_variable(computation, declaration);
    if (!computation->has_variables_settled && declaration->property == PROPERTY_DIRECTION) {
        int direction =
            css_take_keyword_of(&(Slice){declaration->value.data, declaration->value.length}, "ltr rtl");
        computation->context.is_rtl = direction < 0 ? computation->context.parent->is_rtl : direction;
    }
    if (!computation->has_variables_settled && declaration->property == PROPERTY_WRITING_MODE) {
        Slice value = declaration->value;
        int mode = css_take_keyword_of(&value, properties[PROPERTY_WRITING_MODE].keywords);
        computation->context.writing_mode =
            mode < 0 ? computation->context.parent->writing_mode : (uint8_t)mode;
    }
    if (is_custom || !computation->has_variables_settled)
        return;

    if (declaration->property == PROPERTY_ALL) {
        offer_to_all(computation, declaration->value, base);
        return;
    }
    const PropertyIndex *index = &computation->cascade->rules->properties;
    const ValueContext *context = &computation->context;
    bool uses_variables = variables_are_used(declaration->value);
    Slice value = uses_variables ? substituted(computation, NAME_NONE, declaration->value, context->scratch)
                                 : declaration->value;
    Longhands longhands;
    if (!property_expand(index, declaration->property, value, context, &longhands) &&
        !(uses_variables &&
          property_expand(index, declaration->property, SLICE("unset"), context, &longhands)))
        return;
    for (size_t i = 0; i < longhands.count; i++) {
        computation->winners[longhands.ids[i]].value = longhands.values[i];
        computation->winners[longhands.ids[i]].base = base;
        if (slice_starts_with(value, "revert"))
            computation->winners[longhands.ids[i]] = computation->defaults[longhands.ids[i]];
    }
}

static void compute_properties(Computation *computation, size_t first, size_t end) {
    const Style *initial = cascade_style(computation->cascade, STYLE_INITIAL);
    for (size_t i = first; i < end; i++) {
        const Property *property = &properties[i];
        Slice value = computation->winners[i].value;
        WideKeyword keyword = value.data ? property_wide_keyword(value) : WIDE_UNSET;
        computation->context.base = computation->winners[i].base;
        if (keyword == WIDE_NONE && property->type->parse(&value, property, &computation->context,
                                                          property_field(&computation->style, property)))
            continue;
        bool inherits = keyword == WIDE_INHERIT || (keyword != WIDE_INITIAL && property->flags & INHERITED);
        property_copy(property, &computation->style, inherits ? computation->context.parent : initial);
    }
}

/* "monospace" alone has a default size of 13 px, and sizes that derive from the default follow it. */
static void adjust_size_to_family(Style *style, const ValueContext *context) {
    bool monospace = slice_is(names_text(context->names, style->font_family), "monospace");
    bool parent_monospace = slice_is(names_text(context->names, context->parent->font_family), "monospace");
    FontSize *size = &style->font_size;
    if (size->keyword)
        size->pixels = font_keyword_size(size->keyword, monospace, context->quirks) * context->units.zoom;
    else if (!size->is_absolute && monospace != parent_monospace)
        size->pixels *= monospace ? 13.0f / 16 : 16.0f / 13;
    size->pixels = fminf(size->pixels, LIMIT_FONT_SIZE);
}

static void apply_zoom(Style *style, ValueContext *context) {
    style->zoom = style->own_zoom == 1 ? context->units.zoom
                                       : fmaxf(0.01f, fminf(100, context->units.zoom * style->own_zoom));
    float factor = style->zoom / context->units.zoom;
    style->font_size.pixels = fminf(LIMIT_FONT_SIZE, style->font_size.pixels * factor);
    context->units.root_font_size *= style->zoom / context->root_zoom;
    context->units.zoom = style->zoom;
}

/* -webkit-box is a flex container with properties of its own, unless it is there to clamp lines. */
static void modernise_box(Style *style, const Style *parent) {
    static const uint8_t packings[] = {PLACE_FLEX_START, PLACE_FLEX_END, PLACE_CENTER, PLACE_BETWEEN};
    static const uint8_t alignments[] = {PLACE_STRETCH, PLACE_FLEX_START, PLACE_FLEX_END, PLACE_CENTER,
                                         PLACE_BASELINE};
    bool is_old = style->display == DISPLAY_OLD_BOX || style->display == DISPLAY_OLD_INLINE_BOX;
    bool is_inline =
        style->display == DISPLAY_OLD_INLINE_BOX || style->display == DISPLAY_PREFIXED_INLINE_FLEX;
    bool is_vertical = style->old_box.orientation % 2,
         clamps = is_old && is_vertical && style->line_clamp > 0;
    if (parent->old_box.is_one) {
        style->flex_grow = style->flex_shrink = style->old_flex;
        style->flex_basis = (Dimension){.kind = DIMENSION_AUTO};
        style->align_self = PLACE_AUTO;
        if (dimension_is_auto(style->min_width))
            style->min_width = (Dimension){.kind = DIMENSION_FIXED};
    }
    if (clamps) {
        style->display = is_inline ? DISPLAY_INLINE_BLOCK : DISPLAY_FLOW_ROOT;
        return;
    }
    style->line_clamp = INT32_MIN;
    if (style->display >= DISPLAY_OLD_BOX && style->display <= DISPLAY_PREFIXED_INLINE_FLEX)
        style->display = is_inline ? DISPLAY_INLINE_FLEX : DISPLAY_FLEX;
    if (!is_old)
        return;
    style->old_box.is_one = true;
    style->flex_direction = (uint8_t)(2 * is_vertical + style->old_box.is_reversed);
    style->flex_wrap = 0;
    style->justify_content = packings[style->old_box.packing];
    style->align_items = alignments[style->old_box.alignment];
}

/* CSS 2.1, 9.7. */
static void adjust_display(Style *style, const Style *parent, bool is_root) {
    bool is_item = parent->blockifies;
    if (style->widget && style->display == DISPLAY_INLINE)
        style->display = DISPLAY_INLINE_BLOCK;
    if (style->writing_mode != parent->writing_mode && style->display == DISPLAY_INLINE)
        style->display = DISPLAY_INLINE_BLOCK;
    if (style->display >= DISPLAY_ROW_GROUP && style->display <= DISPLAY_COLUMN &&
        style->display != DISPLAY_CELL)
        style->writing_mode = parent->writing_mode;
    if (style->flow_break == BREAK_BLOCK && style->display == DISPLAY_INLINE)
        style->display = DISPLAY_BLOCK;
    modernise_box(style, parent);
    uint8_t display = style->display;
    style->was_inline =
        display == DISPLAY_INLINE || (display >= DISPLAY_INLINE_BLOCK && display <= DISPLAY_INLINE_GRID);
    if (style_is_out_of_flow_positioned(style) || is_item)
        style->floating = FLOAT_NONE;
    if (is_root && display == DISPLAY_CONTENTS)
        style->display = DISPLAY_BLOCK;
    style->blockifies = style_has_items(style) || (is_item && display == DISPLAY_CONTENTS);
    if (is_item)
        style->was_inline = false;
    else if (!is_root && !style->floating && !style_is_out_of_flow_positioned(style))
        return;
    if (display >= DISPLAY_INLINE_TABLE && display <= DISPLAY_INLINE_GRID)
        style->display = (uint8_t)(display - DISPLAY_INLINE_TABLE + DISPLAY_TABLE);
    else if (display == DISPLAY_INLINE || display >= DISPLAY_INLINE_BLOCK)
        style->display = DISPLAY_BLOCK;
}

/* Underlines and the like are drawn across all the text inside, but for floats and inline blocks
 * (CSS 2.1, 16.3.1). */
static void gather_text_lines(Style *style, const Style *parent) {
    bool is_atomic = (style->display >= DISPLAY_INLINE_BLOCK && style->display <= DISPLAY_INLINE_GRID) ||
                     style->display == DISPLAY_RUBY_TEXT;
    if (!is_atomic && !style->floating && !style_is_out_of_flow_positioned(style) && style->underlines) {
        style->lines = parent->lines;
        memcpy(style->line_colors, parent->line_colors, sizeof style->line_colors);
        style->line_look = parent->line_look;
    }
    if (style->text_lines) {
        Length em = length_from_pixels(style->font_size.pixels);
        style->line_look.style = style->line_style;
        style->line_look.thickness = dimension_is_auto(style->line_thickness)
                                         ? 0
                                         : int_max(PIXEL, dimension_resolve(style->line_thickness, em));
        style->line_look.offset = dimension_is_auto(style->underline_offset)
                                      ? LENGTH_MAX
                                      : dimension_resolve(style->underline_offset, em);
        if (style->underline_position == UNDERLINE_BELOW_DESCENDERS)
            style->line_look.offset = style->font.descent + dimension_resolve(style->underline_offset, em);
    }
    style->lines |= style->text_lines & (LINE_UNDER | LINE_OVER | LINE_THROUGH);
    for (size_t line = 0; line < COUNT_OF(style->line_colors); line++)
        if (style->text_lines >> line & 1)
            style->line_colors[line] = style_color(style, style->text_line_color);
}

static void prepare_for_change(Style *style, const Names *names) {
    for (Slice list = names_text(names, style->will_change); list.length;) {
        Slice name = slice_trim(slice_cut(&list, ','));
        style->prepares_world |=
            slice_word_index(name, "transform translate rotate scale perspective filter backdrop-filter") >=
            0;
        style->prepares_surface |=
            slice_word_index(name, "opacity clip-path mask mask-image mix-blend-mode filter") >= 0;
    }
}

static void find_layering(Style *style, const Style *parent) {
    bool has_z_index = style->z_index != Z_INDEX_AUTO && (style->position || parent->blockifies);

    style->is_stacking_context = has_z_index || style->position == POSITION_FIXED ||
                                 style->position == POSITION_STICKY || style->opacity < 255 ||
                                 style->isolates || style->prepares_surface || style_is_own_world(style) ||
                                 style_has_effects(style) || (style->hides_back && parent->keeps_depth);
    style->is_layer = style->is_stacking_context || style->position;
    if (!has_z_index && style->is_layer)
        style->z_index = Z_INDEX_AUTO;
}

/* A number of characters, as Chromium counts them: by the digit zero in the fonts whose average it distrusts.
 */
static void measure_field(Style *style, const Names *names) {
    Slice families = names_text(names, style->font_family), first = slice_cut(&families, ',');
    bool goes_by_zero = slice_is(first, "lucida grande") ||
                        slice_word_index(first, "helvetica geneva monaco times courier monospace") >= 0;
    double count = style->natural_width.percent,
           scroll_bar = style->natural_height.kind == DIMENSION_NUMBER ? 15 : 0;
    double average = fmaxf(style->font.average_width, roundf(style->font.average_width));
    if (style->natural_width.kind == DIMENSION_NUMBER)
        style->natural_width = (Dimension){
            .fixed = length_from_pixels(
                scroll_bar +
                ceil(goes_by_zero
                         ? count * style->font.zero_width
                         : count * average + (scroll_bar > 0 ? 0 : roundf(style->font.widest) - average)))};
}

/* Spells out what its keywords and its container-type imply. */
static void settle_containment(Style *style) {
    if (style->containment & (CONTAIN_CONTENT | CONTAIN_STRICT))
        style->containment |= CONTAIN_LAYOUT | CONTAIN_PAINT;
    if (style->containment & CONTAIN_STRICT || style->container_type == CONTAINER_SIZE)
        style->containment |= CONTAIN_SIZE;
    if (style->containment & CONTAIN_SIZE || style->container_type)
        style->containment |= CONTAIN_WIDTH;
    if (style->containment & CONTAIN_PAINT && !style_clips(style))
        style->overflow_x = style->overflow_y = OVERFLOW_CLIP;
}

/* Only the built-in sheets have no URL. */
static bool is_from_default_sheet(const Computation *computation, Slice property) {
    return !computation->winners[property_find(&computation->cascade->rules->properties, property)].base;
}

/* A field that its page has left alone has a thin, round frame in the place of the old two-tone one. */
static void frame_field(Computation *computation) {
    Style *style = &computation->style;
    Length thin = int_max(1, (int)computation->context.units.zoom) * PIXEL;
    for (
        Slice names = SLICE(
            "background-color border-top-width border-top-style border-top-color border-bottom-style border-top-left-radius");
        names.length;)
        if (!is_from_default_sheet(computation, slice_cut_word(&names)))
            return;
    Pair radius = {{.fixed = 2 * thin}, {.fixed = 2 * thin}};
    for (int side = 0; side < SIDE_COUNT && style->border_width[side] > thin; side++) {
        style->padding[side].fixed += style->border_width[side] - thin;
        style->border_width[side] = thin;
        style->border_style[side] = BORDER_SOLID;
        style->radius[side] =
            names_intern(computation->context.names, (Slice){(const char *)&radius, sizeof radius});
    }
}

void compute_finish(Computation *computation, bool is_root) {
    Style *style = &computation->style;
    ValueContext *context = &computation->context;
    if (is_root)
        context->units.root_font_size = context->parent->font_size.pixels;
    const Device *device = &computation->cascade->rules->device;
    Size viewport = context->units.viewport;
    context->units.viewport.width += (int)((float)viewport.width * device->text_growth);
    context->units.viewport.height += (int)((float)viewport.height * device->text_growth);
    compute_properties(computation, 0, PROPERTY_FIRST_AFTER_FONT);
    context->units.viewport = viewport;
    adjust_size_to_family(style, context);
    apply_zoom(style, context);
    compute_font(computation->cascade, style);
    use_font_for_units(context, style);
    if (is_root) {
        context->units.root_font_size = computation->frame->root_font_size = style->font_size.pixels;
        computation->frame->root_zoom = style->zoom;
    }
    compute_properties(computation, PROPERTY_FIRST_AFTER_FONT, PROPERTY_FIRST_PLAIN);
    if (style->color == COLOR_CURRENT)
        style->color = context->parent->color;
    context->current = style->color;
    context->units.line_height = (float)length_to_pixels(style_line_height(style));
    compute_properties(computation, PROPERTY_FIRST_PLAIN, property_count);

    if (device->forces_colors)
        style->background_color &= COLOR_BLACK;
    for (int side = 0; side < SIDE_COUNT; side++)
        if (style->border_style[side] == BORDER_NONE || style->border_style[side] == BORDER_HIDDEN)
            style->border_width[side] = 0;
    if (style->outline_style == BORDER_NONE)
        style->outline_width = 0;
    if (style->word_break == WORDS_BREAK_ANYWHERE)
        style->overflow_wrap = WRAP_ANYWHERE;
    settle_containment(style);
    /* One axis cannot scroll while the other downloads out. */
    if (int_max(style->overflow_x, style->overflow_y) != OVERFLOW_CLIP && style_clips(style)) {
        style->overflow_x = style->overflow_x ? style->overflow_x : OVERFLOW_AUTO;
        style->overflow_y = style->overflow_y ? style->overflow_y : OVERFLOW_AUTO;
    }
    /* A table is not aligned by the align attribute of what holds it. */
    if ((style->display == DISPLAY_TABLE || style->display == DISPLAY_INLINE_TABLE) &&
        style->text_align >= ALIGN_ALL_LEFT)
        style->text_align = ALIGN_START;
    style->has_default_top_margin =
        context->quirks && is_from_default_sheet(computation, SLICE("margin-top"));
    style->has_default_bottom_margin =
        context->quirks && is_from_default_sheet(computation, SLICE("margin-bottom"));
    adjust_display(style, context->parent, is_root);
    if (style->will_change)
        prepare_for_change(style, context->names);
    find_layering(style, context->parent);
    if (style->widget)
        measure_field(style, context->names);
    if (style_widget(style) == WIDGET_FIELD)
        frame_field(computation);
    gather_text_lines(style, context->parent);
    if (style_widget(style) == WIDGET_MENU)
        style->line_height = (Dimension){.kind = DIMENSION_AUTO};
}
