#include "engine/layout/contexts/alignment.h"

FlexAxes alignment_flex_axes(const Style *style) {
    Side along = style->is_rtl ? SIDE_RIGHT : SIDE_LEFT;
    Side main = style->flex_direction <= FLEX_ROW_REVERSE ? along : SIDE_TOP,
         cross = main == along ? SIDE_TOP : along;
    return (FlexAxes){{style->flex_direction % 2 ? side_opposite(main) : main, main},
                      {style->flex_wrap == WRAP_REVERSED ? side_opposite(cross) : cross, cross}};
}

uint8_t alignment_of_item(const Style *container, const Style *item, bool justifies, Direction direction) {
    uint8_t own = justifies ? item->justify_self : item->align_self;
    uint8_t placement = own ? own : justifies ? container->justify_items : container->align_items;
    if (placement != PLACE_SELF_START && placement != PLACE_SELF_END)
        return placement;
    bool is_turned = direction.start % 2 && (direction.text_start == SIDE_RIGHT) != item->is_rtl;
    return (placement == PLACE_SELF_START) != is_turned ? PLACE_START : PLACE_END;
}

Length alignment_distribute(uint8_t placement, Length spare, size_t count, Direction direction,
                            Length *between) {
    Length shares = (Length)count + (placement == PLACE_EVENLY) - (placement == PLACE_BETWEEN);
    *between = placement >= PLACE_BETWEEN && spare > 0 && shares ? spare / shares : 0;
    bool is_reversed = direction.start != direction.text_start;
    if (placement == PLACE_BETWEEN || (placement > PLACE_BETWEEN && spare > 0))
        return placement == PLACE_EVENLY ? *between : placement == PLACE_AROUND ? *between / 2 : 0;
    if ((placement == PLACE_LEFT || placement == PLACE_RIGHT) && direction.start % 2)
        return (placement == PLACE_RIGHT) == (direction.start == SIDE_LEFT) ? spare : 0;
    if (placement == PLACE_CENTER)
        return spare / 2;
    return placement == PLACE_FLEX_END ||
                   (placement >= PLACE_START && (placement == PLACE_END) != is_reversed)
               ? spare
               : 0;
}

Length alignment_offset(const Style *item, uint8_t placement, Length spare, Direction direction) {
    bool before = dimension_is_auto(item->margin[direction.start]),
         after = dimension_is_auto(item->margin[side_opposite(direction.start)]);
    if (!before && !after)
        return alignment_distribute(placement, spare, 1, direction, &(Length){0});
    return spare < 0 ? (direction.start == direction.text_start ? 0 : spare)
           : before  ? spare / (1 + after)
                     : 0;
}

void alignment_place(const Box *container, Box *item, Side start, Length offset, Length whole) {
    Length size = start % 2 ? item->area.width : item->area.height,
           position = length_add(offset, item->metrics->margin[start]);
    if (start == SIDE_RIGHT || start == SIDE_BOTTOM)
        position = length_add(whole, -length_add(position, size));
    *(start % 2 ? &item->area.x : &item->area.y) =
        length_add(position, box_edge(container, start % 2 ? SIDE_LEFT : SIDE_TOP));
}

Point alignment_static_position(const Layout *layout, const Box *container, const Box *child) {
    const Style *style = box_style(layout, container), *own = box_style(layout, child);
    bool is_flex = style_is_flex(style);
    FlexAxes axes = is_flex ? alignment_flex_axes(style)
                            : (FlexAxes){alignment_grid_axis(style, 0), alignment_grid_axis(style, 1)};
    Area room = !is_flex && style->position ? box_padding_area(container) : box_content_area(container);
    Point position = {0};
    for (int is_main = 0; is_main < 2; is_main++) {
        Direction direction = is_main ? axes.main : axes.cross;
        direction = (Direction){side_on_page(style->writing_mode, direction.start),
                                side_on_page(style->writing_mode, direction.text_start)};
        uint8_t placement =
            is_main && is_flex ? style->justify_content : alignment_of_item(style, own, is_main, direction);
        bool is_across = direction.start % 2;
        Length spare = is_across ? length_add(room.width, -box_outer_width(child))
                                 : length_add(room.height, -box_outer_height(child));
        Length offset = alignment_distribute(placement > PLACE_BETWEEN ? PLACE_CENTER : placement, spare, 1,
                                             direction, &(Length){0});
        *(is_across ? &position.x : &position.y) =
            length_add(is_across ? room.x : room.y,
                       direction.start == SIDE_LEFT || direction.start == SIDE_TOP ? offset : spare - offset);
    }
    return position;
}
