#include "document/page/templates.h"

#include "platform/memory.h"

void page_data_reset(PageData *data) {
    for (; data->templates; data->templates = data->templates->next)
        memory_release(data->templates->filled_room.base, data->templates->filled_room.size);
    data->due = data->refresh = NEVER;
    data->uses_values = false;
    data->complaint[0] = '\0';
}
