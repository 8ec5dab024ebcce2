/* Building the box tree, computing styles on the way down.
 *
 *   box_builder.c  elements, links and captions
 *   box_tree.c     adding a box, with the anonymous table parts that it needs
 *   box_text.c     text, white space and first letters
 *   box_generated.c  generated content and counters
 *   box_control.c  the parts of sliders and progress bars
 *   box_marker.c   list markers
 *   box_picture.c  pictures and image maps
 *   box_drawing.c  inline SVG
 *   box_drawing_parts.c  the boxes inside that
 *   box_references.c  what a style takes from a drawing */
#pragma once

#include "engine/layout/box.h"
#include "engine/layout/drawings/drawing_bounds.h"
#include "engine/style/values/packed.h"

/* Sets `layout->root`. */
void box_builder_run(Layout *layout, uint32_t source_limit);

typedef struct {
    int next, step;
} ListCounter;

/* What text inherits from the text before it. */
typedef struct {
    bool after_space; /* or at the start of a line: a collapsible space here is dropped */
    bool in_word;
    bool unindented;
    BoxId last_text;
    NodeId first_letter_of; /* the block whose ::first-letter is still to come */
} TextState;

typedef struct {
    Layout *layout;
    uint32_t source_limit;
    TextState text;
    int quote_depth;
    BoxId ruby_pair;                        /* the last */
    CounterChange counters[LIMIT_COUNTERS]; /* those in scope, innermost last */
    size_t counter_count, first_sibling_counter;
    Map maps; /* <map> elements by name */
    Map ids;
    uint32_t allowance; /* of source, for each part that is built though it comes after the limit */
    int late_count;
    bool has_found_maps, indexes_ids, has_indexed_ids, stopped;
} BoxBuilder;

/* Each returns NULL if `parent` can hold no such box, or when a pool is full, which also stops the builder.
 * `parent` is NULL for the root. */
Box *box_add(BoxBuilder *builder, Box *parent, BoxKind kind, NodeId node, StyleId style);
Box *box_add_anonymous(BoxBuilder *builder, Box *parent, BoxKind kind, Slice declarations);
void box_add_children(BoxBuilder *builder, Box *box, NodeId element);
/* The box that takes `box`'s content: itself, or an inner one if its lines change direction. */
Box *box_turn_content(BoxBuilder *builder, Box *box);
/* The box that takes a ruby's annotation, into which the text that it annotates has been moved. */
Box *box_pair_for_ruby(BoxBuilder *builder, Box *ruby);
BoxKind box_kind_for(const Style *style);
/* Takes `box` from its parent and puts it just before `sibling`. */
void box_move_before(Layout *layout, Box *box, Box *sibling);
/* Puts a table's header first and its footer last. */
void box_order_row_groups(Layout *layout, Box *table);
/* Sorts a flex or grid container's children by their `order`, for layout and painting alike. */
void box_order_items(Layout *layout, Box *container);

LinkId box_add_link(BoxBuilder *builder, Link link);

/* Call on either side of a box's content. */
TextState box_text_enter(BoxBuilder *builder, const Box *box);
void box_text_leave(BoxBuilder *builder, const Box *box, TextState before);
/* `text` must last as long as the page. */
void box_add_text(BoxBuilder *builder, Box *parent, Slice text, StyleId style);
/* The ::before or ::after of `element`. */
void box_add_generated(BoxBuilder *builder, Box *parent, NodeId element, Pseudo pseudo);

/* Takes the parts of a `content` value up to its next picture. */
Slice box_take_generated_text(BoxBuilder *builder, NodeId element, const Style *style, Slice *content);

void box_add_level(BoxBuilder *builder, Box *control);

#define LIST_ITEM_COUNTER NAME_li
void box_change_counters(BoxBuilder *builder, const Style *style);
void box_reset_counter(BoxBuilder *builder, CounterChange change);
void box_write_number(int number, uint32_t type, Writer *out);

/* Returns the item's number. */
int box_count_item(BoxBuilder *builder, NodeId item, ListCounter *counter);
void box_add_marker(BoxBuilder *builder, Box *item, int number, bool has_own_style);
ListCounter box_list_counter(const Tree *tree, NodeId list);
/* The side of a bullet, and the area of its ink inside its box. */
Area bullet_ink(const Style *style, Area box);

/* An anonymous picture, or NULL when it cannot be shown. */
Box *box_add_picture(BoxBuilder *builder, Box *parent, Reference source, Slice declarations);
/* The box of an <img> and its relatives, with its text instead if the picture cannot be shown. */
Box *box_add_picture_element(BoxBuilder *builder, Box *parent, NodeId element, StyleId style);
Box *box_add_recording(BoxBuilder *builder, Box *parent, NodeId element, StyleId style);
/* Whether it is an <object> or <embed> that must be a frame, and then its style. */
bool box_embeds_document(Layout *layout, NodeId element);
StyleId box_style_for_document(Layout *layout, const Style *own);
PictureId box_find_picture(Layout *layout, Name base, Slice url, NaturalSize *size);

typedef struct {
    Slice url;
    Slice overflow_url; /* if shapes stick out and may be seen there, then they are all in this one */
    Bounds overflow;
    bool has_foreign_objects;
} InlineDrawing;

InlineDrawing box_write_drawing(BoxBuilder *builder, NodeId element, StyleId style, const Style *parent);
/* A picture of any size that is opaque where the <mask> keeps. */
Slice box_mask_url(BoxBuilder *builder, NodeId mask);
void box_add_overflow(BoxBuilder *builder, Box *drawing, Slice url, Bounds bounds);
void box_add_foreign_objects(BoxBuilder *builder, Box *drawing);
/* `style` with what its filters and masks refer to. */
StyleId box_follow_references(BoxBuilder *builder, NodeId element, StyleId style);
/* The first element with this id. Always 0 until `indexes_ids` is set. */
NodeId box_find_id(BoxBuilder *builder, Slice id);
void box_add_hotspot(BoxBuilder *builder, Box *picture, Link link, Hotspot hotspot);
