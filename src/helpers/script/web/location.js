// `location` and `history`. Placard keeps the history, and knows each entry of this page by a number of ours.
import {css, system, tree} from 'placard:host';

import {nameClass} from '../dom/define.js';
import {DOMException, guarded} from '../dom/errors.js';
import {eventType} from '../dom/event_types.js';
import {fire} from '../dom/events.js';
import {geometryOf, SCROLL} from '../dom/geometry.js';
import {hooks} from '../dom/hooks.js';
import {queueTask} from '../dom/loop.js';
import {document, page, window} from '../dom/page.js';
import {KIND, takers, tell} from '../dom/protocol.js';

import {decoded, resolveAgainst, URL, urlMembers} from './url.js';

const MOST_ENTRIES = 100;

export function baseUrl() {
    const base =
        tree.knowsName('base') &&
        css.select(
            tree.firstElement(tree.firstElement(document) ?? document) ?? document,
            'base[href]',
            1,
        )[0];
    return (base && resolve(tree.attribute(base, 'href'), page.url)) || page.url;
}
hooks.baseUrl = baseUrl;

// On a stick, "/" is the set's folder, as it was the server's for whoever made the page.
export function resolve(text, base = baseUrl()) {
    text = String(text);
    const isFromRoot =
        base.startsWith('file:') && /^\/(?!\/)/.test(text) && !`file://${text}`.startsWith(page.root);
    return isFromRoot ? resolveAgainst('.' + text, page.root) : resolveAgainst(text, base);
}

export function withoutFragment(url) {
    return url.replace(/#[^]*/, '');
}

function fragmentOf(url) {
    return /#([^]*)/.exec(url)?.[1] ?? '';
}

export function noteAttention() {
    tree.attend(page.focused, tree.byId(document, decoded(fragmentOf(page.url))));
}

const entries = new Map();
let current = 0,
    lastEntry = 0;

function record(url, state, replaces, scrolls) {
    current = replaces ? current : ++lastEntry;
    page.url = url;
    entries.set(current, {url, state});
    entries.delete(lastEntry - MOST_ENTRIES);
    tell(KIND.PUSH, [current, replaces, scrolls], [fragmentOf(url)]);
    noteAttention();
}

function announceMove(oldURL) {
    const newURL = page.url;
    fire(window, 'popstate', {state: history.state}, eventType('PopStateEvent'));
    if (fragmentOf(oldURL) !== fragmentOf(newURL))
        queueTask(() => fire(window, 'hashchange', {oldURL, newURL}, eventType('HashChangeEvent')));
}

function keepFirstEntry() {
    if (!entries.size) entries.set(0, {url: page.url, state: null});
}

export function isWithinPage(url) {
    return url.includes('#') && withoutFragment(url) === withoutFragment(page.url);
}

export function navigate(text, replaces = false) {
    const url = resolve(text),
        oldURL = page.url;
    if (url === null) throw new DOMException(`'${text}' is not a valid URL`, 'SyntaxError');
    if (url.startsWith('javascript:')) {
        queueTask(() =>
            guarded(
                system.runScript,
                null,
                decoded(String(text).trim().slice('javascript:'.length)),
                page.url,
            ),
        );
    } else if (isWithinPage(url)) {
        keepFirstEntry();
        record(url, null, replaces || url === oldURL, true);
        page.turns++;
        [page.scrollX, page.scrollY] = geometryOf(document).slice(SCROLL);
        if (url !== oldURL) announceMove(oldURL);
    } else {
        tell(KIND.NAVIGATE, [replaces], [url]);
    }
}

takers.TRAVERSE = ([entry], [fragment]) => {
    const oldURL = page.url;
    keepFirstEntry();
    const known = entries.get(entry);
    const isKnown = known && decoded(fragmentOf(known.url)) === decoded(fragment);
    current = entry;
    page.url = isKnown ? known.url : withoutFragment(oldURL) + (fragment && '#' + fragment);
    lastEntry = Math.max(lastEntry, entry);
    noteAttention();
    announceMove(oldURL);
};

export class Location {
    get href() {
        return page.url;
    }
    set href(url) {
        navigate(url);
    }
    assign(url) {
        navigate(url);
    }
    replace(url) {
        navigate(url, true);
    }
    reload() {
        tell(KIND.GO, [0]);
    }
    toString() {
        return page.url;
    }
}
Object.defineProperties(
    nameClass(Location).prototype,
    urlMembers(
        () => page.url,
        (_, url) => {
            if (url !== page.url || !isWithinPage(url)) navigate(url);
        },
    ),
);

function changeState(state, text, replaces) {
    const url = text === undefined || text === null ? page.url : resolve(text);
    if (url === null || new URL(url).origin !== location.origin)
        throw new DOMException(`A history state cannot have the URL '${text}'`, 'SecurityError');
    keepFirstEntry();
    record(url, system.require('clone.js').structuredClone(state), replaces, false);
}

export class History {
    scrollRestoration = 'auto';
    get length() {
        return Math.max(1, entries.size);
    }
    get state() {
        return entries.get(current)?.state ?? null;
    }
    pushState(state, _, url) {
        changeState(state, url, false);
    }
    replaceState(state, _, url) {
        changeState(state, url, true);
    }
    go(steps = 0) {
        tell(KIND.GO, [steps | 0]);
    }
    back() {
        this.go(-1);
    }
    forward() {
        this.go(1);
    }
}
nameClass(History);

export const location = new Location(),
    history = new History();
