// Events, their listeners and the on… handlers.
import {system, tree} from 'placard:host';

import {defineConstants, nameClass, words} from './define.js';
import {guarded, runMicrotasks} from './errors.js';
import {hooks} from './hooks.js';
import {sinceStart} from './loop.js';
import {bodyOf, document, page, window} from './page.js';

const STATE = Symbol('state'),
    LISTENERS = Symbol('listeners'),
    HANDLERS = Symbol('handlers');
const NONE = 0,
    CAPTURING_PHASE = 1,
    AT_TARGET = 2,
    BUBBLING_PHASE = 3;

export class Event {
    constructor(type, init = undefined) {
        this[STATE] = {
            type: String(type),
            bubbles: !!init?.bubbles,
            cancelable: !!init?.cancelable,
            composed: !!init?.composed,
            target: null,
            currentTarget: null,
            eventPhase: NONE,
            defaultPrevented: false,
            isTrusted: false,
            timeStamp: sinceStart(),
            path: [],
            isStopped: false,
            isStoppedNow: false,
            isPassive: false,
            isHeard: false,
        };
    }
    initEvent(type, bubbles, cancelable) {
        Object.assign(this[STATE], {type: String(type), bubbles: !!bubbles, cancelable: !!cancelable});
    }
    get srcElement() {
        return this[STATE].target;
    }
    composedPath() {
        return [...this[STATE].path];
    }
    preventDefault() {
        this[STATE].defaultPrevented ||= this[STATE].cancelable && !this[STATE].isPassive;
    }
    stopPropagation() {
        this[STATE].isStopped = true;
    }
    stopImmediatePropagation() {
        this[STATE].isStopped = this[STATE].isStoppedNow = true;
    }
    get cancelBubble() {
        return this[STATE].isStopped;
    }
    set cancelBubble(stops) {
        this[STATE].isStopped ||= !!stops;
    }
    get returnValue() {
        return !this[STATE].defaultPrevented;
    }
    set returnValue(goesOn) {
        if (!goesOn) this.preventDefault();
    }
}
for (const name of words(
    'type bubbles cancelable composed target currentTarget eventPhase defaultPrevented isTrusted timeStamp',
))
    Object.defineProperty(Event.prototype, name, {
        get() {
            return this[STATE][name];
        },
        configurable: true,
        enumerable: true,
    });
defineConstants(nameClass(Event), {NONE, CAPTURING_PHASE, AT_TARGET, BUBBLING_PHASE});

// Every type that anything has ever listened for.
const listenedTypes = new Set();

export function isListenedFor(types) {
    return types.some(type => listenedTypes.has(type) || tree.knowsName('on' + type));
}

function capturesBy(options) {
    return !!(typeof options === 'object' ? options?.capture : options);
}

export class EventTarget {
    addEventListener(type, callback, options = undefined) {
        const target = this ?? window;
        const captures = capturesBy(options);
        const {once = false, passive = false, signal = null} = Object(options);
        const all = (target[LISTENERS] ??= new Map());
        const list = all.get((type = String(type))) ?? [];
        if (
            !callback ||
            signal?.aborted ||
            list.some(other => other.callback === callback && other.captures === captures)
        )
            return;
        // A list is never changed, so one that is being walked needs no copy.
        all.set(type, [...list, {callback, captures, once, passive, isRemoved: false}]);
        listenedTypes.add(type);
        signal?.addEventListener('abort', () => removeListener(target, type, callback, captures));
    }
    removeEventListener(type, callback, options = undefined) {
        removeListener(this ?? window, String(type), callback, capturesBy(options));
    }
    dispatchEvent(event) {
        if (!event?.[STATE]) throw new TypeError('dispatchEvent needs an Event');
        return hooks.dispatchWithActivation(this ?? window, event);
    }
}
nameClass(EventTarget);

function removeListener(target, type, callback, captures) {
    const list = target[LISTENERS]?.get(type);
    const listener = list?.find(other => other.callback === callback && other.captures === captures);
    if (!listener) return;
    listener.isRemoved = true;
    target[LISTENERS].set(
        type,
        list.filter(other => other !== listener),
    );
}

// Those that <body> takes on behalf of the window.
const WINDOW_TYPES = new Set(
    words(
        'load error resize scroll focus blur hashchange popstate pageshow unload beforeunload message online offline',
    ),
);

function compileHandler(element, type, source) {
    const scopes = 'with (document) with (this.form ?? {}) with (this)';
    const lines = '\n'.repeat(Math.max(0, tree.line(element) - 1));
    const text = `${lines}(function () { ${scopes} return function on${type.replace(/\W/g, '_')}(event) { ${source}\n} })`;
    return guarded(() => system.runScript(text, page.url).call(element)) ?? null;
}

function ownerOfHandler(target, type) {
    return WINDOW_TYPES.has(type) && tree.isNode(target) && tree.tag(target) === 'body' ? window : target;
}

function elementWithMarkup(target, type) {
    if (target === window) return WINDOW_TYPES.has(type) ? bodyOf(document) : null;
    return tree.isNode(target) ? target : null;
}

// Whichever of the attribute and the property was set last counts.
function handlerOf(target, type) {
    const element = elementWithMarkup(target, type);
    const source = element && tree.attribute(element, 'on' + type);
    const known = target[HANDLERS]?.get(type);
    if (source === (known?.source ?? null)) return known?.callback ?? null;
    const callback = source === null ? null : compileHandler(element, type, source);
    (target[HANDLERS] ??= new Map()).set(type, {source, callback});
    return callback;
}

function setHandler(target, type, callback) {
    const element = elementWithMarkup(target, type);
    const source = element && tree.attribute(element, 'on' + type);
    (target[HANDLERS] ??= new Map()).set(type, {
        source,
        callback: typeof callback === 'function' ? callback : null,
    });
    listenedTypes.add(type);
}

// The descriptors of on… properties.
export function handlersFor(types) {
    return Object.fromEntries(
        words(types).map(type => [
            'on' + type,
            {
                get() {
                    return handlerOf(ownerOfHandler(this ?? window, type), type);
                },
                set(callback) {
                    setHandler(ownerOfHandler(this ?? window, type), type, callback);
                },
                configurable: true,
                enumerable: true,
            },
        ]),
    );
}

export function hasListener(target, type) {
    return !!target[LISTENERS]?.get(type)?.length || !!handlerOf(target, type);
}

export let currentEvent;
let depth = 0;

function call(callback, target, event, ...values) {
    const outer = currentEvent;
    currentEvent = event;
    event[STATE].isHeard = true;
    const result = guarded(callback, target, ...values);
    currentEvent = outer;
    // No script is running beneath one of the visitor's events.
    if (depth === 1 && event[STATE].isFromOutside) runMicrotasks();
    return result;
}

function callHandler(target, event) {
    const {type} = event[STATE];
    // As in Chromium on a PC, ontouch… is not there to be detected. A page that sets it is served all the same.
    const handler =
        (type.startsWith('touch') && target['on' + type]) ||
        (ownerOfHandler(target, type) === target && handlerOf(target, type));
    if (!handler) return;
    const isScriptError = type === 'error' && target === window && 'lineno' in event;
    const values = isScriptError
        ? [event.message, event.filename, event.lineno, event.colno, event.error]
        : [event];
    if (call(handler, target, event, ...values) === isScriptError) event.preventDefault();
}

function visit(target, event, captures) {
    const state = event[STATE];
    if (state.isStopped) return;
    state.currentTarget = target;
    state.eventPhase = target === state.path[0] ? AT_TARGET : captures ? CAPTURING_PHASE : BUBBLING_PHASE;
    const listeners = target[LISTENERS]?.get(state.type) ?? [];
    if (!captures) callHandler(target, event);
    for (const listener of listeners) {
        const {callback} = listener;
        if (listener.captures !== captures || listener.isRemoved || state.isStoppedNow) continue;
        if (listener.once) removeListener(target, state.type, callback, captures);
        state.isPassive = listener.passive;
        call(
            typeof callback === 'function' ? callback : () => callback.handleEvent(event),
            target,
            event,
            event,
        );
        state.isPassive = false;
    }
}

// False if its default has been prevented.
export function dispatch(target, event, shownTarget = target) {
    const state = event[STATE];
    const path = [target];
    for (let node = tree.isNode(target) && tree.parent(target); node; node = tree.parent(node))
        path.push(node);
    if (path[path.length - 1] === document && state.type !== 'load') path.push(window);
    Object.assign(state, {target: shownTarget, path});
    depth++;
    for (let i = path.length - 1; i >= 0; i--) visit(path[i], event, true);
    for (let i = 0; i < (state.bubbles ? path.length : 1); i++) visit(path[i], event, false);
    depth--;
    Object.assign(state, {
        currentTarget: null,
        eventPhase: NONE,
        path: [],
        isStopped: false,
        isStoppedNow: false,
    });
    return !state.defaultPrevented;
}

// With `isFromOutside`, no script of the page's has caused it.
export function trusted(event, isFromOutside = false) {
    Object.assign(event[STATE], {isTrusted: true, isFromOutside});
    return event;
}

export function wasHeard(event) {
    return event[STATE].isHeard;
}

export const BUBBLES = {bubbles: true},
    CANCELABLE = {bubbles: true, cancelable: true};

export function fire(target, type, init = undefined, Type = Event) {
    return dispatch(target, trusted(new Type(type, init)));
}
