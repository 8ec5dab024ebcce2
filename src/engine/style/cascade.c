/* cascade_match finds an element's rules and sorts them. If that combination is new, each rule's
 * declarations are offered to compute.c, weakest first. */
#include "engine/style/cascade.h"

#include "base/sort.h"
#include "engine/style/animation.h"
#include "engine/style/compute.h"
#include "engine/style/hints.h"
#include "engine/style/sheets/css.h"
#include "engine/style/values/packed.h"

#include <math.h>

StyleId cascade_share(Cascade *cascade, const Style *style) {
    uint64_t key = slice_hash((Slice){(const char *)style, sizeof *style});
    StyleId id = map_get(&cascade->by_content, key);
    if (id)
        return id;
    Style *added = POOL_ADD(&cascade->styles, Style);
    if (!added)
        return STYLE_INITIAL;
    memcpy(added, style, sizeof *style);
    map_put(&cascade->by_content, key, cascade->styles.count - 1);
    return cascade->styles.count - 1;
}

bool cascade_init(Cascade *cascade, RuleTable *rules, const Measurer *measurer, Slice url, Arena memory) {
    *cascade = (Cascade){.rules = rules,
                         .measurer = measurer,
                         .matcher = {.tree = rules->tree, .parts = &rules->parts, .marks = {rules->tree}}};
    rules->frames[0].url = names_intern(&rules->tree->names, url);
    cascade->styles = pool_carve(&memory, arena_share(&memory, 62), sizeof(Style), "computed styles");
    cascade->variables = pool_carve(&memory, arena_share(&memory, 42), sizeof(Variable), "custom properties");
    cascade->matched =
        pool_carve(&memory, arena_share(&memory, 6), sizeof(uint32_t), "the rules of one element");
    Pool stream_values = pool_carve(&memory, arena_share(&memory, 25), sizeof(StreamValues), "stream styles");
    cascade->arena = arena_carve(&memory, SIZE_MAX, "computed styles");
    cascade->by_cause = cascade->by_content = cascade->containers.by_element =
        (Map){.arena = &cascade->arena};
    if (!POOL_ADD(&cascade->styles, Style) || !POOL_ADD(&cascade->variables, Variable) ||
        cascade->styles.capacity <= STYLE_INITIAL ||
        !stream_state_init(&cascade->stream, rules, stream_values, &cascade->arena))
        return false;
    cascade_forget_styles(cascade);
    return true;
}

void cascade_forget_styles(Cascade *cascade) {
    pool_truncate(&cascade->styles, STYLE_INITIAL);
    pool_truncate(&cascade->variables, 1);
    cascade->generation++;
    map_clear(&cascade->by_cause);
    map_clear(&cascade->by_content);
    Style initial;
    compute_initial_style(cascade, &initial);
    cascade_share(cascade, &initial);
}

typedef struct {
    uint64_t priority;
    uint32_t rule;
} Ranked;

static int by_priority(const void *a, const void *b) {
    const Ranked *first = a, *second = b;
    return first->priority == second->priority  ? (first->rule > second->rule) - (first->rule < second->rule)
           : first->priority > second->priority ? 1
                                                : -1;
}

/* By origin, then layer, then specificity, then order (CSS Cascade 5, 6.1). */
static void sort_matched(Cascade *cascade) {
    Arena *scratch = cascade->rules->scratch;
    size_t mark = scratch->used, count = cascade->matched.count;
    uint32_t *matched = POOL_AT(&cascade->matched, uint32_t, 0);
    Ranked *ranked = count > 1 ? ARENA_TAKE(scratch, Ranked, count) : NULL;
    if (!ranked)
        return;
    for (size_t i = 0; i < count; i++) {
        const Rule *rule = rules_rule(cascade->rules, matched[i]);
        ranked[i] = (Ranked){(uint64_t)rules_sheet(cascade->rules, rule)->origin << 56 |
                                 (uint64_t)~rule->layer << 24 | rule->selector.specificity,
                             matched[i]};
    }
    sort_stable(ranked, count, sizeof *ranked, by_priority, scratch);
    for (size_t i = 0; i < count; i++)
        matched[i] = ranked[i].rule;
    arena_rewind(scratch, mark);
}

static const Rule *matched_rule(const Cascade *cascade, uint32_t index) {
    return rules_rule(cascade->rules, *POOL_AT(&cascade->matched, uint32_t, index));
}

static void drop_unmet_conditions(Cascade *cascade) {
    uint32_t *matched = POOL_AT(&cascade->matched, uint32_t, 0), kept = 0;
    for (uint32_t i = 0; i < cascade->matched.count; i++)
        if (containers_match(&cascade->containers, cascade->rules, cascade->matched_element,
                             matched_rule(cascade, i)->condition))
            matched[kept++] = matched[i];
    pool_truncate(&cascade->matched, kept);
}

unsigned cascade_match(Cascade *cascade, NodeId element) {
    pool_truncate(&cascade->matched, 0);
    cascade->matched_element = element;
    rules_match(cascade->rules, &cascade->matcher, cascade->uses_filter ? &cascade->filter : NULL, element,
                &cascade->matched);
    if (cascade->rules->has_conditions)
        drop_unmet_conditions(cascade);
    sort_matched(cascade);
    unsigned pseudos = 0;
    for (uint32_t i = 0; i < cascade->matched.count; i++)
        pseudos |= 1u << matched_rule(cascade, i)->selector.pseudo;
    return pseudos;
}

/* Everything that decides an element's style. */
typedef struct {
    Pseudo pseudo;
    bool uses_rules;
    Slice hints, stream, own;
} Causes;

static void offer_text(Cascade *cascade, Computation *computation, Slice text, bool important) {
    for (Declaration declaration; css_next_declaration(cascade->rules, &text, NULL, &declaration);)
        if (declaration.important == important)
            compute_offer(computation, &declaration, computation->frame->url);
}

static void offer_rule(Cascade *cascade, Computation *computation, const Rule *rule, bool important) {
    const Declaration *declarations = rules_declarations(cascade->rules, rule);
    for (uint32_t i = 0; i < rule->declaration_count; i++)
        if (declarations[i].important == important)
            compute_offer(computation, &declarations[i], rules_sheet(cascade->rules, rule)->base);
}

/* Important declarations turn the order of the layers round. */
static void offer_rules(Cascade *cascade, Computation *computation, const Causes *causes, Origin origin,
                        bool important) {
    for (uint32_t end = causes->uses_rules ? cascade->matched.count : 0, first; end; end = first) {
        for (first = important ? end - 1 : 0;
             first && matched_rule(cascade, first - 1)->layer == matched_rule(cascade, first)->layer;)
            first--;
        for (uint32_t i = first; i < end; i++) {
            const Rule *rule = matched_rule(cascade, i);
            if (rule->selector.pseudo == causes->pseudo && !rule->is_stream &&
                rules_sheet(cascade->rules, rule)->origin == origin)
                offer_rule(cascade, computation, rule, important);
        }
    }
}

static void offer_animations(Cascade *cascade, Computation *computation) {
    Slice names = computation->winners[PROPERTY_ANIMATION_NAME].value,
          fill_modes = computation->winners[PROPERTY_ANIMATION_FILL_MODE].value,
          directions = computation->winners[PROPERTY_ANIMATION_DIRECTION].value;
    while (!cascade->rules->device.moves && !css_is_finished(names))
        offer_text(cascade, computation,
                   animation_take_end_state(cascade->rules, &names, &fill_modes, &directions), false);
}

static void offer_author(Cascade *cascade, Computation *computation, const Causes *causes, bool important) {
    offer_rules(cascade, computation, causes, ORIGIN_AUTHOR, important);
    offer_text(cascade, computation, causes->own, important);
}

/* From the weakest to the strongest. As in CSS 2.1, the user's "important" beats the author's. */
static void offer_all(Cascade *cascade, Computation *computation, const Causes *causes) {
    offer_rules(cascade, computation, causes, ORIGIN_DEFAULT, false);
    offer_rules(cascade, computation, causes, ORIGIN_USER, false);
    compute_mark_defaults(computation);
    offer_text(cascade, computation, causes->hints, false);
    offer_text(cascade, computation, causes->stream, false);
    offer_author(cascade, computation, causes, false);
    const char *names = computation->winners[PROPERTY_ANIMATION_NAME].value.data;
    offer_animations(cascade, computation);
    offer_author(cascade, computation, causes, true);
    /* Even the animation that an important declaration names yields to important declarations. */
    if (computation->winners[PROPERTY_ANIMATION_NAME].value.data != names) {
        offer_animations(cascade, computation);
        offer_author(cascade, computation, causes, true);
    }
    offer_rules(cascade, computation, causes, ORIGIN_USER, true);
    offer_rules(cascade, computation, causes, ORIGIN_DEFAULT, true);
}

static StyleId compute(Cascade *cascade, const Causes *causes, StyleId parent, uint32_t stream_values,
                       uint64_t key) {
    size_t mark = cascade->rules->scratch->used;
    Computation computation;
    compute_begin(&computation, cascade, parent);
    offer_all(cascade, &computation, causes);
    compute_settle_variables(&computation);
    offer_all(cascade, &computation, causes);
    bool is_root = causes->uses_rules && !causes->pseudo &&
                   !tree_is_element(cascade->rules->tree,
                                    tree_node(cascade->rules->tree, cascade->matched_element)->parent);
    compute_finish(&computation, is_root);
    computation.style.stream_values = stream_values;
    StyleId id = cascade_share(cascade, &computation.style);
    map_put(&cascade->by_cause, key, id);
    arena_rewind(cascade->rules->scratch, mark);
    return id;
}

StyleId cascade_compute(Cascade *cascade, Pseudo pseudo, StyleId parent) {
    const Tree *tree = cascade->rules->tree;
    Arena *scratch = cascade->rules->scratch;
    NodeId element = cascade->matched_element;
    bool is_root = !tree_is_element(tree, tree_node(tree, element)->parent);
    size_t mark = scratch->used;
    Causes causes = {.pseudo = pseudo, .uses_rules = true};
    uint32_t inherited_values = cascade_style(cascade, parent)->stream_values, stream_values = 0;
    if (!pseudo) {
        if (cascade->rules->has_stream_sheet)
            stream_values = stream_resolve(&cascade->stream, &cascade->matcher, element, &cascade->matched,
                                           inherited_values);
        Writer hints = writer_in(scratch);
        hints_write(tree, element, &hints);
        causes.hints = writer_keep(&hints, scratch);
        if (tree->is_html)
            causes.own = tree_attribute(tree, element, NAME_style);
    }

    uint64_t key =
        hash_pair((uint64_t)parent << 32 | stream_values,
                  (uint64_t)tree_node(tree, element)->frame << 8 | (uint64_t)pseudo << 1 | is_root);
    for (uint32_t i = 0; i < cascade->matched.count; i++)
        if (matched_rule(cascade, i)->selector.pseudo == pseudo)
            key =
                hash_mix(key, *POOL_AT(&cascade->matched, uint32_t, i) |
                                  (uint64_t)(matched_rule(cascade, i)->reads_attributes ? element : 0) << 32);
    if (causes.hints.length || causes.own.length)
        key = hash_mix(hash_mix(key, slice_hash(causes.hints)),
                       slice_hash(causes.own) + (attributes_are_used(causes.own) ? element : 0));
    if (cascade->containers.by_element.count) {
        Size container = containers_nearest_size(&cascade->containers, cascade->rules, element);
        key = hash_mix(key, (uint64_t)container.width << 32 | (uint32_t)container.height);
    }
    if (stream_values)
        key = hash_mix(key, tree_node(tree, element)->name);
    StyleId id = map_get(&cascade->by_cause, key);
    if (!id) {
        Writer stream = writer_in(scratch);
        if (stream_values)
            stream_write_css(&cascade->stream, element, stream_values, cascade_style(cascade, STYLE_INITIAL),
                             &stream);
        causes.stream = writer_keep(&stream, scratch);
        id = compute(cascade, &causes, parent, stream_values, key);
    }
    arena_rewind(scratch, mark);
    return id;
}

StyleId cascade_anonymous(Cascade *cascade, StyleId parent, Slice declarations) {
    uint64_t key = hash_mix(slice_hash(declarations), parent);
    StyleId id = map_get(&cascade->by_cause, key);
    return id ? id : compute(cascade, &(Causes){.own = declarations}, parent, 0, key);
}

StyleId cascade_overlay(Cascade *cascade, StyleId style, Slice declarations, PropertySet *set) {
    size_t mark = cascade->rules->scratch->used;
    Computation computation;
    Style result;
    compute_begin(&computation, cascade, style);
    offer_text(cascade, &computation, declarations, false);
    /* It is the same element, so even what is not inherited holds. */
    computation.is_overlay = true;
    compute_settle_variables(&computation);
    offer_text(cascade, &computation, declarations, false);
    memcpy(&result, cascade_style(cascade, style), sizeof result);
    for (size_t i = 0; i < property_count; i++) {
        Slice value = computation.winners[i].value;
        Style trial;
        if (!value.data || !properties[i].type->parse(&value, &properties[i], &computation.context,
                                                      property_field(&trial, &properties[i])))
            continue;
        property_copy(&properties[i], &result, &trial);
        property_set_add(set, i);
    }
    arena_rewind(cascade->rules->scratch, mark);
    return cascade_share(cascade, &result);
}

StyleId cascade_reinherit(Cascade *cascade, StyleId style, StyleId ancestor, StyleId new_ancestor) {
    if (style == ancestor)
        return new_ancestor;
    const Style *old = cascade_style(cascade, ancestor), *new = cascade_style(cascade, new_ancestor);
    Style result;
    memcpy(&result, cascade_style(cascade, style), sizeof result);
    for (size_t i = 0; i < property_count; i++)
        if (properties[i].flags & INHERITED && property_equal(&properties[i], &result, old))
            property_copy(&properties[i], &result, new);
    for (size_t line = 0; line < COUNT_OF(result.line_colors); line++)
        if (!(result.lines >> line & 1))
            result.line_colors[line] = new->line_colors[line];
    if (!result.lines)
        result.line_look = new->line_look;
    result.lines |= new->lines;
    compute_font(cascade, &result);
    return cascade_share(cascade, &result);
}

static Name scale_shadows(Names *names, Name list, double factor) {
    Shadow shadows[LIMIT_LAYERS];
    size_t count = PACKED_COUNT(names, list, Shadow);
    for (size_t i = 0; i < count; i++) {
        Shadow *shadow = &shadows[i];
        *shadow = PACKED_AT(names, list, Shadow, i);
        Length *lengths[] = {&shadow->x, &shadow->y, &shadow->blur, &shadow->spread};
        for (size_t k = 0; k < COUNT_OF(lengths); k++)
            *lengths[k] = int_clamp(length_of(*lengths[k] * factor), -LENGTH_MAX / 16, LENGTH_MAX / 16);
    }
    return count ? names_intern(names, (Slice){(const char *)shadows, count * sizeof *shadows}) : list;
}

StyleId cascade_scale(Cascade *cascade, StyleId style, float factor) {
    Names *names = &cascade->rules->tree->names;
    Style result;
    memcpy(&result, cascade_style(cascade, style), sizeof result);
    result.font_size = (FontSize){fminf(LIMIT_FONT_SIZE, result.font_size.pixels * factor), 0, true};
    result.scale_so_far = (result.scale_so_far > 0 ? result.scale_so_far : 1) * factor;
    result.letter_spacing = length_of((double)result.letter_spacing * factor);
    result.word_spacing = length_of((double)result.word_spacing * factor);
    result.text_stroke_width = length_of((double)result.text_stroke_width * factor);
    result.box_shadows = scale_shadows(names, result.box_shadows, factor);
    result.text_shadows = scale_shadows(names, result.text_shadows, factor);
    for (int i = 0; i < SIDE_COUNT; i++) {
        if (result.border_width[i])
            result.border_width[i] =
                int_clamp(length_round(length_of((double)result.border_width[i] * factor)), 1,
                          LIMIT_PAGE_PIXELS / 16) *
                PIXEL;
        Pair radius = PACKED_AT(names, result.radius[i], Pair, 0);
        radius.x.fixed = length_of((double)radius.x.fixed * factor);
        radius.y.fixed = length_of((double)radius.y.fixed * factor);
        if (result.radius[i])
            result.radius[i] = names_intern(names, (Slice){(const char *)&radius, sizeof radius});
    }
    compute_font(cascade, &result);
    return cascade_share(cascade, &result);
}

StyleId cascade_recolor(Cascade *cascade, StyleId style, StyleId colors) {
    const Style *from = cascade_style(cascade, colors);
    Style result;
    memcpy(&result, cascade_style(cascade, style), sizeof result);
    for (size_t i = 0; i < property_count; i++)
        if (properties[i].type == &value_color || properties[i].flags & ONLY_PAINTS)
            property_copy(&properties[i], &result, from);
    memcpy(result.line_colors, from->line_colors, sizeof result.line_colors);
    result.lines = from->lines;
    result.line_look = from->line_look;
    return cascade_share(cascade, &result);
}
