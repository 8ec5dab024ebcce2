/* The rectangles of collapsed borders. Cells are taken a batch at a time, so the memory needed is fixed. */
#include "engine/layout/contexts/table.h"

#include <math.h>

enum { BATCH = 1024 };

typedef struct Edge Edge;

typedef struct {
    const Edge *winner;
    Length widest[2]; /* of the edges that run across, and down */
} Joint;

struct Edge {
    const Box *cell;
    Side side;
    Point ends[2];
    Joint *joints[2];
};

typedef struct {
    const Layout *layout;
    Edge *edges;
    Joint *joints;
    Map places; /* joints by their point, and edges by both of theirs */
    uint32_t edge_count, joint_count;
} Batch;

static BorderSource source_of(const Edge *edge) {
    return edge->cell->metrics->cell.edges[edge->side];
}

static uint64_t key_of(Point point) {
    return hash_mix((uint32_t)point.x, (uint64_t)(uint32_t)point.y << 32);
}

static void add_edge(Batch *batch, const Box *cell, Side side) {
    Area area = cell->area;
    Point far = {length_add(area.x, area.width), length_add(area.y, area.height)};
    Edge *edge = &batch->edges[batch->edge_count];
    *edge = (Edge){cell,
                   side,
                   {{side == SIDE_RIGHT ? far.x : area.x, side == SIDE_BOTTOM ? far.y : area.y},
                    {side == SIDE_LEFT ? area.x : far.x, side == SIDE_TOP ? area.y : far.y}},
                   {NULL}};
    Length width = border_source_width(batch->layout, source_of(edge));
    uint64_t key = hash_mix(key_of(edge->ends[0]) + side % 2, key_of(edge->ends[1]) * 3);
    if (!width || map_get(&batch->places, key))
        return;
    map_put(&batch->places, key, ++batch->edge_count);
    for (int end = 0; end < 2; end++) {
        uint32_t index = map_get(&batch->places, key_of(edge->ends[end]));
        if (!index)
            map_put(&batch->places, key_of(edge->ends[end]), index = ++batch->joint_count);
        Joint *joint = edge->joints[end] = &batch->joints[index - 1];
        joint->widest[side % 2] = int_max(joint->widest[side % 2], width);
        if (!joint->winner ||
            table_compare_edges(batch->layout, source_of(edge), source_of(joint->winner)) > 0)
            joint->winner = edge;
    }
}

static Rect rect_of(const Layout *layout, const Edge *edge) {
    Length width = border_source_width(layout, source_of(edge)), reach[2];
    bool runs_down = edge->side % 2;
    for (int end = 0; end < 2; end++) {
        const Joint *joint = edge->joints[end];
        reach[end] = joint->widest[!runs_down] /
                     (table_compare_edges(layout, source_of(edge), source_of(joint->winner)) < 0 ? -2 : 2);
    }
    Length x = length_add(edge->ends[0].x, runs_down ? -width / 2 : -reach[0]),
           y = length_add(edge->ends[0].y, runs_down ? -reach[0] : -width / 2);
    return area_snapped((Area){x, y, runs_down ? width : length_of((double)edge->ends[1].x + reach[1] - x),
                               runs_down ? length_of((double)edge->ends[1].y + reach[1] - y) : width});
}

static void flush(Batch *batch, EdgeVisitor visit, const void *context) {
    for (const Edge *edge = batch->edges; edge < batch->edges + batch->edge_count; edge++)
        visit(context, edge->cell, edge->side, rect_of(batch->layout, edge));
    memset(batch->joints, 0, batch->joint_count * sizeof *batch->joints);
    if (batch->places.capacity)
        memset(batch->places.slots, 0, batch->places.capacity * sizeof *batch->places.slots);
    batch->edge_count = batch->joint_count = batch->places.count = 0;
}

void table_visit_edges(const Layout *layout, const Box *table, EdgeVisitor visit, const void *context) {
    size_t mark = layout->scratch->used,
           most = (size_t)fmin(BATCH, SIDE_COUNT * (1.0 + (double)table->metrics->table.rows *
                                                              table->metrics->table.columns));
    Batch batch = {.layout = layout, .places.arena = layout->scratch};
    batch.edges = ARENA_TAKE(layout->scratch, Edge, most);
    batch.joints = batch.edges ? ARENA_TAKE(layout->scratch, Joint, 2 * most) : NULL;
    FOR_EACH_ROW(layout, row, table) {
        FOR_EACH_CHILD(layout, cell, row) {
            if (batch.edge_count + SIDE_COUNT > most)
                flush(&batch, visit, context);
            for (int side = 0; batch.joints && side < SIDE_COUNT; side++)
                add_edge(&batch, cell, (Side)side);
        }
    }
    if (batch.joints)
        flush(&batch, visit, context);
    arena_rewind(layout->scratch, mark);
}
