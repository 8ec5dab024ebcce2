// Pictures, sheets and frames, which the engine loads by itself. A page hears of that only if it listens.
import {tree} from 'placard:host';

import {DOMException} from '../dom/errors.js';
import {fire, hasListener} from '../dom/events.js';
import {geometryOf, HAS_BOX, OFFSET} from '../dom/geometry.js';
import {queueTask} from '../dom/loop.js';
import {react} from '../dom/mutation.js';
import {isConnected, page} from '../dom/page.js';
import {ask, KIND, REQUEST} from '../dom/protocol.js';
import {request, requestNow} from '../web/requests.js';

// Of one source: `url`, `isPending`, and `size` once that is known.
const LOAD = Symbol('load');

function sourceOf(image) {
    return (
        tree.attribute(image, 'src') ||
        tree.attribute(image, 'srcset')?.trim().split(/\s/)[0].replace(/,$/, '') ||
        ''
    );
}

function finish(image, load, size) {
    page.awaited--;
    Object.assign(load, {isPending: false, size});
    if (image[LOAD] === load && size) fire(image, size[0] ? 'load' : 'error');
}

function start(image) {
    const load = (image[LOAD] = {
        url: sourceOf(image) && (image.src || sourceOf(image)),
        isPending: !!sourceOf(image),
        size: null,
        pixels: null,
    });
    if (!load.isPending) return;
    page.awaited++;
    queueTask(() => {
        if (image[LOAD] === load && (hasListener(image, 'load') || hasListener(image, 'error')))
            request(REQUEST.PICTURE, load.url, {}, ({width, height}) => finish(image, load, [width, height]));
        else finish(image, load, null);
    });
}

function loadOf(image) {
    if (!image[LOAD]) start(image);
    return image[LOAD];
}

react('img', {
    connected: loadOf,
    changed: (image, name) => (name === 'src' || name === 'srcset') && start(image),
});

function naturalSize(image) {
    const load = loadOf(image);
    if (load.url && !load.size) {
        const [isKnown, width, height] = ask(KIND.PICTURE, [], [load.url]).numbers;
        load.size = isKnown ? [width, height] : null;
    }
    return load.size ?? [0, 0];
}

function shownSize(image, name, axis) {
    const box = geometryOf(image);
    return box[HAS_BOX]
        ? Math.round(box[OFFSET + 2 + axis])
        : parseInt(tree.attribute(image, name)) || naturalSize(image)[axis];
}

// For a canvas: what `prepare` makes of the response. null if there is nothing to draw.
export function pixelsOf(image, prepare) {
    const load = loadOf(image);
    if (!naturalSize(image)[0]) return null;
    if (!load.pixels) {
        const response = requestNow(REQUEST.PIXELS, load.url);
        load.pixels = {prepared: response.failure ? null : prepare(response, ...load.size)};
    }
    return load.pixels.prepared;
}

export const Image = {
    get complete() {
        return !loadOf(this).isPending;
    },
    get currentSrc() {
        return loadOf(this).url;
    },
    get naturalWidth() {
        return naturalSize(this)[0];
    },
    get naturalHeight() {
        return naturalSize(this)[1];
    },
    get width() {
        return shownSize(this, 'width', 0);
    },
    set width(pixels) {
        this.setAttribute('width', parseInt(pixels) || 0);
    },
    get height() {
        return shownSize(this, 'height', 1);
    },
    set height(pixels) {
        this.setAttribute('height', parseInt(pixels) || 0);
    },
    decode() {
        return new Promise((fulfil, reject) =>
            request(REQUEST.PICTURE, loadOf(this).url, {}, ({width}) =>
                width
                    ? fulfil(undefined)
                    : reject(new DOMException('The picture cannot be decoded', 'EncodingError')),
            ),
        );
    },
};

function announceLoad(element) {
    queueTask(() => isConnected(element) && fire(element, 'load'));
}

for (const [tag, attribute] of [
    ['link', 'href'],
    ['iframe', 'src'],
])
    react(tag, {
        connected: announceLoad,
        changed: (element, name) => name === attribute && isConnected(element) && announceLoad(element),
    });
