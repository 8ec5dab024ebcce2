#include "page/thumbnail.h"

#include "media/scale.h"
#include "page/pipeline.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { DEADLINE_SECONDS = 10, NICENESS = 10 };

static void ignore(void *context, const Diagnostic *diagnostic) {
    (void)context;
    (void)diagnostic;
}

static void paint_first_screen(Page *page, const Bitmap *target) {
    Painter painter = page_painter(page);
    painter_ask_for_pictures(&painter, bitmap_rect(target));
    while (page_pictures_wish(&page->pictures))
        page_pictures_decode_wish(&page->pictures);
    painter_paint(&painter, &(Canvas){*target, {0, 0}, bitmap_rect(target), page->engine->gamma, false});
    /* A screen's pixels have no alpha. */
    for (uint32_t *pixel = target->pixels; pixel < bitmap_at(target, 0, target->height); pixel++)
        *pixel |= COLOR_BLACK;
}

/* In the new process, which has no other thread and so must not reach for a server. */
static void make(Engine *engine, const DocumentSet *set, Location location, Decoded *result) {
    alarm(DEADLINE_SECONDS);
    setpriority(PRIO_PROCESS, 0, NICENESS);
    engine->set = *set;
    engine->set.servers = (Servers){0};
    engine->web = NULL;
    engine->diagnostics.listen = ignore;
    Size size = {THUMBNAIL_PAGE_WIDTH, THUMBNAIL_PAGE_HEIGHT};
    Bitmap whole = {memory_reserve((size_t)size.width * (size_t)size.height * sizeof(uint32_t)), size.width,
                    size.height, size.width};
    Page page = {.engine = engine, .viewport = size, .zoom = 1};
    if (!whole.pixels || !page_load(&page, &location, EXTENT_FIRST_SCREEN))
        return;
    paint_first_screen(&page, &whole);
    scale_down(&whole, (Orientation){0},
               &(Bitmap){result->words + 1, result->size.width, result->size.height, result->size.width},
               NULL);
    result->frames = 1;
}

bool thumbnail_start(Thumbnail *thumbnail, Engine *engine, const char *path, Size size) {
    Decoded head = {.size = size, .frames = 1, .plays = 1, .is_opaque = true};
    DocumentSet set = {0};
    int ends[2];
    thumbnail->result_bytes = decoded_bytes(&head);
    thumbnail->result =
        mmap(NULL, thumbnail->result_bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (thumbnail->result == MAP_FAILED)
        return false;
    head.frames = 0;
    *thumbnail->result = head;
    /* The two processes would share the position in a zip. */
    bool has_pipe = set_duplicate(&set, &engine->set) && pipe2(ends, O_CLOEXEC) == 0;
    pid_t process = has_pipe ? fork() : -1;
    if (process == 0) {
        set.is_confined = engine->set.is_confined;
        make(engine, &set, location_of_file(slice_of(path)), thumbnail->result);
        _exit(0);
    }
    set_close(&set);
    if (has_pipe)
        close(ends[1]);
    if (process > 0) {
        thumbnail->process = process;
        thumbnail->ended = ends[0];
        return true;
    }
    if (has_pipe)
        close(ends[0]);
    munmap(thumbnail->result, thumbnail->result_bytes);
    return false;
}

bool thumbnail_is_done(const Thumbnail *thumbnail) {
    return thumbnail->process && poll(&(struct pollfd){thumbnail->ended, POLLIN, 0}, 1, 0) > 0;
}

Decoded *thumbnail_finish(Thumbnail *thumbnail) {
    waitpid(thumbnail->process, NULL, 0);
    close(thumbnail->ended);
    thumbnail->process = 0;
    Decoded *copy = thumbnail->result->frames ? malloc(thumbnail->result_bytes) : NULL;
    if (copy)
        memcpy(copy, thumbnail->result, thumbnail->result_bytes);
    munmap(thumbnail->result, thumbnail->result_bytes);
    return copy;
}

void thumbnail_abandon(Thumbnail *thumbnail) {
    if (!thumbnail->process)
        return;
    kill(thumbnail->process, SIGKILL);
    free(thumbnail_finish(thumbnail));
}
