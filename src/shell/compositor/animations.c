#include "shell/compositor/animations.h"

void animations_advance(View *view) {
    PagePictures *pictures = &view->page->pictures;
    if (view->all->engine->aids.is_still)
        pictures->animation_count = 0;
    for (size_t i = pictures->animation_count; i-- > 0;) {
        Animation *animation = &pictures->animations[i];
        if (!animation->due || animation->due > view->all->loop->now)
            continue;
        PageFile *file = page_file(pictures->files, animation->id);
        if (file->is_camera && view_shows_picture(view, animation->id)) {
            page_pictures_note_camera(
                pictures, animation->id,
                web_follow_camera(view->page->engine->web, file->content.path, view->all->loop->now));
            animation->due = 0;
            continue;
        }
        file->frame += !file->is_camera;
        view_note_picture(view, animation->id);
        *animation = pictures->animations[--pictures->animation_count];
    }
}

int64_t animations_time(View *view) {
    PagePictures *pictures = &view->page->pictures;
    int64_t due = NEVER;
    for (size_t i = 0; i < pictures->animation_count && !view->all->engine->aids.is_still; i++) {
        Animation *animation = &pictures->animations[i];
        if (!animation->due)
            animation->due = view->all->loop->now + animation->delay;
        due = time_earlier(due, animation->due);
    }
    return due;
}
