// The global object. Most of what it has is made when a page first names it.
import {css, system, tree} from 'placard:host';

import {defineLazy, defineReplaceable, defineValue, nameClass, words} from '../dom/define.js';
import {createElement, HANDLERS} from '../dom/element.js';
import {noteLack, reportException} from '../dom/errors.js';
import {EVENT_TYPE_NAMES, eventType} from '../dom/event_types.js';
import {currentEvent, EventTarget, handlersFor} from '../dom/events.js';
import {scrollTo} from '../dom/geometry.js';
import {escapeIdentifier} from '../dom/node.js';
import {document, page, window} from '../dom/page.js';
import {ask, KIND} from '../dom/protocol.js';
import {isProperty} from '../dom/style.js';
import {Document, namedElement} from '../html/document.js';
import {ELEMENT_CLASS_NAMES, elementClass} from '../html/elements.js';

import {console} from './console.js';
import {history, location, navigate} from './location.js';
import {LOCAL, SESSION, storageOf} from './storage.js';
import {TIME_MEMBERS} from './time.js';

// For each module, those of its exports that pages see.
const EXPORTS = {
    'animations.js': 'Animation',
    'attributes.js': 'Attr NamedNodeMap DOMStringMap',
    'canvas_context.js': 'CanvasRenderingContext2D CanvasGradient CanvasPattern ImageData',
    'canvas_path.js': 'Path2D',
    'clone.js': 'structuredClone postMessage MessageChannel MessagePort',
    'collections.js': 'NodeList HTMLCollection DOMTokenList',
    'computed.js': 'getComputedStyle',
    'custom_elements.js': 'customElements',
    'data.js': 'atob btoa TextEncoder TextDecoder Blob File FileReader FormData crypto',
    'document.js': 'Document DOMParser XMLSerializer',
    'element.js': 'Element',
    'elements.js': 'HTMLElement',
    'errors.js': 'DOMException',
    'events.js': 'Event EventTarget',
    'fetch.js': 'fetch Request Response Headers AbortController AbortSignal',
    'geometry.js': 'DOMRect',
    'location.js': 'Location History',
    'media_queries.js': 'matchMedia MediaQueryList',
    'node.js': 'Node CharacterData Text Comment DocumentType DocumentFragment',
    'observers.js': 'MutationObserver ResizeObserver IntersectionObserver IntersectionObserverEntry',
    'sheets.js': 'CSSStyleSheet CSSRule',
    'storage.js': 'Storage',
    'style.js': 'CSSStyleDeclaration',
    'svg.js': 'SVGElement SVGSVGElement',
    'traversal.js': 'NodeFilter TreeWalker NodeIterator Range',
    'url.js': 'URL URLSearchParams',
    'xhr.js': 'XMLHttpRequest',
};

// A page that looks for one of these finds nothing, and `check` says so.
const ABSENT = new Set(
    words(
        'Worker SharedWorker WebAssembly WebSocket EventSource AudioContext indexedDB speechSynthesis RTCPeerConnection',
    ),
);

function named(name) {
    if (ABSENT.has(name)) noteLack(name);
    return name in EventTarget.prototype
        ? undefined
        : (tree.byId(document, name) ?? namedElement(name, ':is(form,img)[name]'));
}

class Window extends EventTarget {}
Object.setPrototypeOf(nameClass(Window).prototype, system.finder(named, EventTarget.prototype));
Object.setPrototypeOf(window, Window.prototype);
delete window[Symbol.toStringTag];

for (const [module, names] of Object.entries(EXPORTS))
    words(names).forEach(name => defineLazy(window, name, () => system.require(module)[name]));
for (const name of EVENT_TYPE_NAMES) defineLazy(window, name, () => eventType(name));
for (const name of ELEMENT_CLASS_NAMES) defineLazy(window, `HTML${name}Element`, () => elementClass(name));

function shorthandFor(className, create) {
    defineLazy(window, className, () =>
        Object.assign(
            function (...values) {
                return create(...values);
            },
            {prototype: elementClass(className).prototype},
        ),
    );
}

shorthandFor('Image', (width, height) =>
    Object.assign(createElement('img'), width ? {width} : {}, height ? {height} : {}),
);
shorthandFor('Audio', src => Object.assign(createElement('audio'), src ? {src} : {}));
shorthandFor('Option', (...values) => system.require('select.js').createOption(...values));
defineLazy(window, 'localStorage', () => storageOf(LOCAL));
defineLazy(window, 'sessionStorage', () => storageOf(SESSION));

const width = () => Math.round(page.width),
    height = () => Math.round(page.height);
const READINGS = {
    innerWidth: width,
    innerHeight: height,
    outerWidth: width,
    outerHeight: height,
    scrollX: () => page.scrollX,
    scrollY: () => page.scrollY,
    pageXOffset: () => page.scrollX,
    pageYOffset: () => page.scrollY,
    devicePixelRatio: () => page.zoom,
    event: () => currentEvent,
    origin: () => location.origin,
};
for (const [name, read] of Object.entries(READINGS)) defineReplaceable(window, name, read);

const screen = {
    get width() {
        return width();
    },
    get height() {
        return height();
    },
    get availWidth() {
        return width();
    },
    get availHeight() {
        return height();
    },
    colorDepth: 24,
    pixelDepth: 24,
    orientation: Object.defineProperties(new EventTarget(), {
        type: {get: () => (page.width < page.height ? 'portrait-primary' : 'landscape-primary')},
        angle: {value: 0},
    }),
};

// Libraries choose how to behave by the engine that it names.
const USER_AGENT =
    'Mozilla/5.0 (X11; Linux) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0 Safari/537.36 Placard';

const navigator = {
    userAgent: USER_AGENT,
    appVersion: USER_AGENT.slice('Mozilla/'.length),
    appName: 'Netscape',
    product: 'Gecko',
    platform: 'Linux',
    vendor: '',
    onLine: true,
    cookieEnabled: true,
    maxTouchPoints: 1,
    hardwareConcurrency: 1,
    plugins: [],
    mimeTypes: [],
    get language() {
        return page.language;
    },
    get languages() {
        return [page.language];
    },
};

function supports(name, value = undefined) {
    if (value === undefined) [, name = '', value = ''] = /^\(?\s*([\w-]+)\s*:(.*?)\)?$/.exec(name) ?? [];
    return (isProperty(name) || name.startsWith('--')) && !!css.expand(name, value);
}

function askVisitor(text, hasChoice) {
    return !!ask(KIND.DIALOG, [hasChoice], [String(text)]).numbers[0];
}

const MEMBERS = {
    ...TIME_MEMBERS,
    window,
    self: window,
    top: window,
    parent: window,
    frames: window,
    opener: null,
    frameElement: null,
    document,
    history,
    console,
    screen,
    navigator,
    Window,
    HTMLDocument: Document,
    name: '',
    status: '',
    length: 0,
    closed: false,
    screenX: 0,
    screenY: 0,
    isSecureContext: false,
    CSS: {supports, escape: escapeIdentifier},
    // Libraries ask whether a node is one. None is.
    ShadowRoot: class ShadowRoot {},
    alert: (text = '') => void askVisitor(text, false),
    confirm: (text = '') => askVisitor(text, true),
    prompt: () => (noteLack('prompt()'), null),
    print: () => noteLack('printer'),
    open: url => (url && navigate(url), null),
    close() {},
    focus() {},
    blur() {},
    stop() {},
    moveTo() {},
    resizeTo() {},
    scroll: (...where) => scrollTo(null, where),
    scrollTo: (...where) => scrollTo(null, where),
    scrollBy: (...where) => scrollTo(null, where, true),
    getSelection: () => document.getSelection(),
    reportError: reportException,
};
for (const [name, value] of Object.entries(MEMBERS)) defineValue(window, name, value);
Object.defineProperty(window, 'location', {
    get: () => location,
    set(url) {
        navigate(url);
    },
    configurable: true,
});
Object.defineProperties(window, {
    ...HANDLERS,
    ...handlersFor(
        'hashchange popstate pageshow message unhandledrejection beforeunload unload online offline storage',
    ),
});

// V8's, which libraries call without asking.
defineValue(Error, 'captureStackTrace', error => defineValue(error, 'stack', new Error().stack));

// Both are for workers, of which there are none.
delete window.SharedArrayBuffer;
delete window.Atomics;
