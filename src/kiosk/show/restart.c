#include "kiosk/show/restart.h"

#include "sources/sets/local_set.h"

void restart_forget_visitor(Kiosk *kiosk) {
    kiosk->browser.session.navigation.visitor_zoom = 1;
    MediaContext *media = &kiosk->engine->players.media;
    media->most_volume = kiosk->settings.max_volume;
    int volume = kiosk->orders.volume == VOLUME_AS_SET ? kiosk->settings.volume : kiosk->orders.volume;
    media->volume = int_min(volume, media->most_volume);
    kiosk->has_visitor = kiosk->is_at_exhibit = false;
    timer_stop(&kiosk->idle_timer);
    timer_stop(&kiosk->countdown_timer);
    session_forget_visitor(&kiosk->browser.session);
}

void restart_from(Kiosk *kiosk, const SlidePlace *place) {
    Session *session = &kiosk->browser.session;
    restart_forget_visitor(kiosk);
    if (slides_exist(&kiosk->slides)) {
        slides_play(&kiosk->slides, place);
        return;
    }
    slides_pause(&kiosk->slides);
    session_restart(session, &session->home);
    /* The rest of the set is still worth showing. */
    if (kiosk->has_left_out_page)
        session_open_folder(session);
}

void restart_from_top(Kiosk *kiosk) {
    restart_from(kiosk, &(SlidePlace){0});
}

bool restart_wants_sign(const Kiosk *kiosk) {
    return kiosk->settings.sign == SIGN_ON || (kiosk->settings.sign == SIGN_AUTO && kiosk->is_out_of_reach);
}

void restart_load_playlist(Kiosk *kiosk, Playlist *playlist, const Diagnostics *diagnostics) {
    const Location *home = &kiosk->browser.session.home;
    const DocumentSet *set = &kiosk->engine->set;
    Reader reader = engine_reader(kiosk->engine, diagnostics);
    playlist_close(playlist);
    playlist->note_folder = set_is_on_disk(set) ? content_watcher_add_slide_folder : NULL;
    playlist->context = &kiosk->content_watcher;
    playlist->is_for_sign = kiosk->engine->is_sign;
    playlist->keeps_gaps = kiosk->settings.engine.is_in_step;
    if (set_can_list(set) && home->scheme == SCHEME_FILE && !strcmp(home->path, set->root))
        playlist_load(playlist, &reader);
    /* A sign's one page is a slide too, so that it is fitted, scrolled and turned. */
    Location page = *home;
    FileInfo info = {0};
    if (playlist->is_for_sign && !playlist_count(playlist) &&
        (page.scheme == SCHEME_WEB || (set_find(set, page.path, &info) == LOAD_OK &&
                                       (!info.is_folder || set_find_index(set, page.path, &info)))))
        playlist_adopt(playlist, page.path);
}

bool restart_has_other_slides(Kiosk *kiosk) {
    Playlist playlist = {0};
    restart_load_playlist(kiosk, &playlist, &(Diagnostics){0});
    bool differs = playlist.version != kiosk->slides.show.playlist.version;
    playlist_close(&playlist);
    return differs;
}

bool restart_follow_sign(Kiosk *kiosk) {
    Playlist *playlist = &kiosk->slides.show.playlist;
    bool is_sign = restart_wants_sign(kiosk) && !kiosk->is_borrowed;
    if (is_sign == kiosk->engine->is_sign)
        return false;
    kiosk->engine->is_sign = kiosk->slides.show.is_sign = playlist->is_for_sign = is_sign;
    if (playlist->version && slides_exist(&kiosk->slides) && !restart_has_other_slides(kiosk))
        return false;
    music_stop(&kiosk->music);
    slides_pause(&kiosk->slides);
    kiosk_page(kiosk)->setup.look = (PictureLook){0};
    restart_load_playlist(kiosk, playlist, &(Diagnostics){0});
    kiosk->browser.stage.gestures.swipes_anywhere = slides_exist(&kiosk->slides);
    restart_from_top(kiosk);
    return true;
}
