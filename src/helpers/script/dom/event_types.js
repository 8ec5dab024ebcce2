// The kinds of event: a table of what each adds to another, with the values that those have by default.
import {nameClass, words} from './define.js';
import {Event} from './events.js';
import {page} from './page.js';

const MODIFIERS = {ctrlKey: false, shiftKey: false, altKey: false, metaKey: false};

const TABLE = {
    CustomEvent: ['Event', {detail: null}],
    UIEvent: ['Event', {view: null, detail: 0, which: 0}],
    FocusEvent: ['UIEvent', {relatedTarget: null}],
    InputEvent: ['UIEvent', {data: null, inputType: '', isComposing: false}],
    CompositionEvent: ['UIEvent', {data: ''}],
    KeyboardEvent: [
        'UIEvent',
        {
            key: '',
            code: '',
            keyCode: 0,
            charCode: 0,
            location: 0,
            repeat: false,
            isComposing: false,
            ...MODIFIERS,
        },
    ],
    MouseEvent: [
        'UIEvent',
        {
            clientX: 0,
            clientY: 0,
            screenX: 0,
            screenY: 0,
            movementX: 0,
            movementY: 0,
            button: 0,
            buttons: 0,
            relatedTarget: null,
            ...MODIFIERS,
        },
    ],
    PointerEvent: [
        'MouseEvent',
        {pointerId: 0, pointerType: '', isPrimary: false, width: 1, height: 1, pressure: 0},
    ],
    WheelEvent: ['MouseEvent', {deltaX: 0, deltaY: 0, deltaZ: 0, deltaMode: 0}],
    DragEvent: ['MouseEvent', {dataTransfer: null}],
    TouchEvent: ['UIEvent', {touches: [], targetTouches: [], changedTouches: [], ...MODIFIERS}],
    SubmitEvent: ['Event', {submitter: null}],
    ToggleEvent: ['Event', {oldState: '', newState: ''}],
    TransitionEvent: ['Event', {propertyName: '', elapsedTime: 0, pseudoElement: ''}],
    AnimationEvent: ['Event', {animationName: '', elapsedTime: 0, pseudoElement: ''}],
    HashChangeEvent: ['Event', {oldURL: '', newURL: ''}],
    PopStateEvent: ['Event', {state: null}],
    PageTransitionEvent: ['Event', {persisted: false}],
    ProgressEvent: ['Event', {lengthComputable: false, loaded: 0, total: 0}],
    MessageEvent: ['Event', {data: null, origin: '', source: null, ports: []}],
    StorageEvent: ['Event', {key: null, oldValue: null, newValue: null, url: '', storageArea: null}],
    ErrorEvent: ['Event', {message: '', filename: '', lineno: 0, colno: 0, error: null}],
    PromiseRejectionEvent: ['Event', {promise: null, reason: undefined}],
    MediaQueryListEvent: ['Event', {media: '', matches: false}],
};

// An old init…Event method, which takes these after the three of initEvent.
function initializer(names) {
    return function (type, bubbles, cancelable, ...values) {
        this.initEvent(type, bubbles, cancelable);
        words(names).forEach((name, place) => (this[name] = values[place]));
    };
}

const getModifierState = () => false;

const MEMBERS = {
    CustomEvent: {initCustomEvent: initializer('detail')},
    UIEvent: {initUIEvent: initializer('view detail')},
    KeyboardEvent: {getModifierState},
    MouseEvent: {
        getModifierState,
        initMouseEvent: initializer(
            'view detail screenX screenY clientX clientY ctrlKey altKey shiftKey metaKey button relatedTarget',
        ),
        get x() {
            return this.clientX;
        },
        get y() {
            return this.clientY;
        },
        get pageX() {
            return this.clientX + page.scrollX;
        },
        get pageY() {
            return this.clientY + page.scrollY;
        },
        get offsetX() {
            return (
                this.clientX -
                (this.target?.getBoundingClientRect?.().left ?? 0) -
                (this.target?.clientLeft ?? 0)
            );
        },
        get offsetY() {
            return (
                this.clientY -
                (this.target?.getBoundingClientRect?.().top ?? 0) -
                (this.target?.clientTop ?? 0)
            );
        },
        get layerX() {
            return this.offsetX;
        },
        get layerY() {
            return this.offsetY;
        },
    },
};

export const EVENT_TYPE_NAMES = Object.keys(TABLE);
const made = {Event};

export function eventType(name) {
    if (made[name]) return made[name];
    const [base, defaults] = TABLE[name];
    const type = class extends eventType(base) {
        constructor(kind, init = undefined) {
            super(kind, init);
            for (const key in defaults) this[key] = init?.[key] ?? defaults[key];
        }
    };
    Object.defineProperties(type.prototype, Object.getOwnPropertyDescriptors(MEMBERS[name] ?? {}));
    made[name] = nameClass(type, name);
    return type;
}
