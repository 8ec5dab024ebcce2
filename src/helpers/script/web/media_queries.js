// matchMedia.
import {css} from 'placard:host';

import {nameClass} from '../dom/define.js';
import {eventType} from '../dom/event_types.js';
import {EventTarget, fire, handlersFor} from '../dom/events.js';
import {page} from '../dom/page.js';

// Those that have had a listener, each with whether it matched.
const watched = new Map();

export class MediaQueryList extends EventTarget {
    media = '';
    get matches() {
        return css.media(
            this.media,
            page.width * page.zoom,
            page.height * page.zoom,
            page.zoom,
            page.prefersDark,
            page.moves,
        );
    }
    addEventListener(...what) {
        watched.set(this, this.matches);
        super.addEventListener(...what);
    }
    addListener(callback) {
        this.addEventListener('change', callback);
    }
    removeListener(callback) {
        this.removeEventListener('change', callback);
    }
}
Object.defineProperties(nameClass(MediaQueryList).prototype, handlersFor('change'));

export function matchMedia(query) {
    return Object.assign(new MediaQueryList(), {media: String(query)});
}

export function announceMediaChanges() {
    for (const [list, matched] of watched) {
        watched.set(list, list.matches);
        if (list.matches !== matched)
            fire(
                list,
                'change',
                {media: list.media, matches: list.matches},
                eventType('MediaQueryListEvent'),
            );
    }
}
