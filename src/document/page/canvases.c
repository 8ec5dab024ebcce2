#include "document/page/canvases.h"

#include "base/limits.h"

#include <stdlib.h>

static size_t bytes_of(const Bitmap *bitmap) {
    return (size_t)bitmap->width * (size_t)bitmap->height * sizeof(uint32_t);
}

const Bitmap *canvases_find(const CanvasCopy *list, NodeId element) {
    while (list && list->element != element)
        list = list->next;
    return list ? &list->bitmap : NULL;
}

static void remove_at(CanvasCopy **link) {
    CanvasCopy *copy = *link;
    *link = copy->next;
    free(copy);
}

void canvases_set(CanvasCopy **list, NodeId element, Bitmap drawn) {
    size_t total = bytes_of(&drawn);
    CanvasCopy *own = NULL;
    for (CanvasCopy **link = list, *copy; (copy = *link);) {
        if (copy->element == element &&
            (copy->bitmap.width != drawn.width || copy->bitmap.height != drawn.height)) {
            remove_at(link);
            continue;
        }
        if (copy->element == element)
            own = copy;
        else
            total += bytes_of(&copy->bitmap);
        link = &copy->next;
    }
    if (!own && bytes_of(&drawn) && total <= LIMIT_CANVAS_BYTES &&
        (own = malloc(sizeof *own + bytes_of(&drawn)))) {
        *own = (CanvasCopy){*list, element, {(uint32_t *)(own + 1), drawn.width, drawn.height, drawn.width}};
        *list = own;
    }
    if (own)
        memcpy(own->bitmap.pixels, drawn.pixels, bytes_of(&drawn));
}

void canvases_tidy(CanvasCopy **list, const Tree *tree) {
    while (*list) {
        NodeId element = (*list)->element;
        if (tree && element < tree->nodes.count && tree_html_tag(tree, element) == NAME_canvas)
            list = &(*list)->next;
        else
            remove_at(list);
    }
}
