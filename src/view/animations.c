#include "view/animations.h"

static void animate(void *context) {
    View *view = ((Animations *)context)->view;
    PagePictures *pictures = &view->page->pictures;
    for (size_t i = pictures->animation_count; i-- > 0;) {
        Animation *animation = &pictures->animations[i];
        if (animation->due > view->loop->now)
            continue;
        PageFile *file = page_file(pictures->files, animation->id);
        if (file->is_camera && view_shows_picture(view, animation->id)) {
            page_pictures_note_camera(
                pictures, animation->id,
                web_follow_camera(view->page->engine->web, file->content.path, view->loop->now));
            animation->due = 0;
            continue;
        }
        file->frame += !file->is_camera;
        view_note_picture(view, animation->id);
        *animation = pictures->animations[--pictures->animation_count];
    }
}

void animations_start(Animations *animations, View *view) {
    animations->view = view;
    loop_add_timer(view->loop, &animations->timer, animate, animations);
}

void animations_time(Animations *animations) {
    PagePictures *pictures = &animations->view->page->pictures;
    timer_stop(&animations->timer);
    for (size_t i = 0; i < pictures->animation_count; i++) {
        Animation *animation = &pictures->animations[i];
        if (!animation->due)
            animation->due = animations->view->loop->now + animation->delay;
        animations->timer.due = time_earlier(animations->timer.due, animation->due);
    }
}
