#include "helpers/script/canvas_room.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* In the order of their places. */
typedef struct Block {
    struct Block *next;
    size_t start, size;
} Block;

static Block *blocks;

void *canvas_room_take(size_t size) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE), start = 0;
    size = (size + page - 1) / page * page;
    Block **link = &blocks;
    for (; *link && (*link)->start - start < size; link = &(*link)->next)
        start = (*link)->start + (*link)->size;
    Block *block = size <= LIMIT_CANVAS_BYTES - start ? malloc(sizeof *block) : NULL;
    if (!block)
        return NULL;
    *block = (Block){*link, start, size};
    *link = block;
    return host.memory->canvases + start;
}

void canvas_room_give_back(void *pixels) {
    Block **link = &blocks;
    while (host.memory->canvases + (*link)->start != pixels)
        link = &(*link)->next;
    Block *block = *link;
    *link = block->next;
    if (madvise(pixels, block->size, MADV_REMOVE) != 0)
        memset(pixels, 0, block->size);
    free(block);
}
