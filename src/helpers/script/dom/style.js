// An element's own style, which lives in its attribute.
import {css, tree} from 'placard:host';

import {dashed, defineValue, nameClass, words} from './define.js';
import {setAttribute} from './mutation.js';

// The engine passes over these, but a page may set and read them.
const IDLE_PROPERTIES = new Set(
    words(
        'cursor user-select -webkit-user-select touch-action will-change scroll-behavior resize caret-color',
    ),
);

export function isProperty(name) {
    return !name.startsWith('-placard') && (css.knows(name) || IDLE_PROPERTIES.has(name));
}

export function colorText(color) {
    const channels = [16, 8, 0].map(shift => (color >>> shift) & 255).join(', ');
    const alpha = color >>> 24,
        short = Math.round(alpha / 2.55) / 100;
    return alpha === 255
        ? `rgb(${channels})`
        : `rgba(${channels}, ${Math.round(short * 255) === alpha ? short : (alpha / 255).toFixed(3)})`;
}

// As browsers give it back.
function spelt(name, value) {
    if (/^(#|rgb|hsl)/i.test(value) && /color$|^background$/.test(name) && css.color(value) !== null)
        return colorText(css.color(value));
    if (name === 'transform' || name === 'clip')
        return value
            .replace(/\s*,\s*/g, ', ')
            .replace(/\s+/g, ' ')
            .replace(/(?<=\() | (?=\))/g, '');
    const isLength =
        /^(width|height|top|left|right|bottom|(min|max|margin|padding)-.*|margin|padding|font-size)$/;
    return /^-?[\d.]+$/.test(value) && isLength.test(name) ? value + 'px' : value;
}

// Each longhand's value; null if it is not valid.
function longhandsOf(name, value) {
    const list = css.expand(name, value);
    return list && new Map(list.flatMap((item, place) => (place % 2 ? [] : [[item, list[place + 1]]])));
}

const coverings = new Map();

export function longhandNames(name) {
    if (name.startsWith('--')) return [];
    if (!coverings.has(name)) coverings.set(name, [...(longhandsOf(name, 'inherit')?.keys() ?? [])]);
    return coverings.get(name);
}

function covers(name, other) {
    const inner = longhandNames(other);
    return (
        name === other ||
        (inner.length > 0 && inner.every(longhand => longhandNames(name).includes(longhand)))
    );
}

function normalName(name) {
    name = String(name);
    return name.startsWith('--') ? name : name.toLowerCase();
}

function parseDeclarations(text) {
    const declarations = new Map();
    for (const piece of css.split(text, ';')) {
        const [, name, value, priority] = /^([^\s:]+)\s*:\s*([^]*?)\s*(!\s*important)?$/i.exec(piece) ?? [];
        if (name && value) put(declarations, normalName(name), value, !!priority);
    }
    return declarations;
}

// Returns whether it was valid.
function put(declarations, name, value, isImportant) {
    if (!css.expand(name, value) || css.split(value, ';').length > 1) return false;
    for (const other of [...declarations.keys()]) {
        if (other !== name && covers(name, other)) declarations.delete(other);
        // It must come after a shorthand to have any effect.
        else if (other !== name && covers(other, name)) declarations.delete(name);
    }
    declarations.set(name, {value: spelt(name, value), isImportant});
    return true;
}

function takeOut(declarations, name) {
    for (const [other, {value, isImportant}] of [...declarations]) {
        if (!covers(name, other) && !covers(other, name)) continue;
        declarations.delete(other);
        for (const [longhand, part] of covers(name, other) ? [] : longhandsOf(other, value))
            if (!covers(name, longhand) && !declarations.has(longhand))
                declarations.set(longhand, {value: part, isImportant});
    }
}

const SOURCE = Symbol('source');

// An object with get() and set(text), and what was last read from it.
function declarationsOf(style) {
    const source = style[SOURCE],
        text = source.get();
    if (source.text !== text) Object.assign(source, {text, declarations: parseDeclarations(text)});
    return source.declarations;
}

function textOf(declarations) {
    return [...declarations]
        .map(([name, {value, isImportant}]) => `${name}: ${value}${isImportant ? ' !important' : ''};`)
        .join(' ');
}

function store(style, declarations) {
    const source = Object.assign(style[SOURCE], {text: textOf(declarations), declarations});
    source.set(source.text);
}

export class CSSStyleDeclaration {
    get cssText() {
        return textOf(declarationsOf(this));
    }
    set cssText(text) {
        store(this, parseDeclarations(String(text ?? '')));
    }
    get length() {
        return declarationsOf(this).size;
    }
    item(index) {
        return [...declarationsOf(this).keys()][index] ?? '';
    }
    [Symbol.iterator]() {
        return declarationsOf(this).keys();
    }
    getPropertyPriority(name) {
        return declarationsOf(this).get(normalName(name))?.isImportant ? 'important' : '';
    }
    getPropertyValue(name) {
        const declarations = declarationsOf(this);
        if (declarations.has((name = normalName(name)))) return declarations.get(name).value;
        const shorthand = [...declarations.keys()].findLast(other => covers(other, name));
        const part =
            shorthand &&
            longhandsOf(shorthand, declarations.get(shorthand).value).get(longhandNames(name)[0]);
        return part ? spelt(name, part) : '';
    }
    setProperty(name, value, priority = '') {
        const declarations = declarationsOf(this);
        value = (value === null ? '' : String(value)).trim();
        if (!value) this.removeProperty(name);
        else if (put(declarations, normalName(name), value, !!priority)) store(this, declarations);
    }
    removeProperty(name) {
        const declarations = declarationsOf(this),
            old = this.getPropertyValue(name),
            before = declarations.size;
        takeOut(declarations, normalName(name));
        if (old || declarations.size !== before) store(this, declarations);
        return old;
    }
}
nameClass(CSSStyleDeclaration);

// Gives the class a property such as backgroundColor, when a page first uses that. False if there is none.
function learnProperty(key) {
    const name =
        typeof key === 'string' &&
        (key === 'cssFloat' ? 'float' : dashed(key).replace(/^webkit-/, '-webkit-'));
    if (!name || name.startsWith('--') || !isProperty(name)) return false;
    Object.defineProperty(CSSStyleDeclaration.prototype, key, {
        get() {
            return this.getPropertyValue(name);
        },
        set(value) {
            this.setProperty(name, value);
        },
        configurable: true,
    });
    return true;
}

Object.setPrototypeOf(
    CSSStyleDeclaration.prototype,
    new Proxy(
        {},
        {
            has: (plain, key) => key in plain || learnProperty(key),
            get(plain, key, style) {
                if (learnProperty(key)) return style[key];
                return typeof key === 'string' && /^\d+$/.test(key)
                    ? style.item(key) || undefined
                    : plain[key];
            },
            set(plain, key, value, style) {
                if (learnProperty(key)) style[key] = value;
                else defineValue(style, key, value, true);
                return true;
            },
        },
    ),
);

export function styleOver(get, set) {
    const style = new CSSStyleDeclaration();
    defineValue(style, SOURCE, {get, set, text: null, declarations: null});
    return style;
}

const STYLE = Symbol('style');

export const STYLE_MEMBERS = {
    get style() {
        return (this[STYLE] ??= styleOver(
            () => tree.attribute(this, 'style') ?? '',
            text => setAttribute(this, 'style', text),
        ));
    },
    set style(text) {
        this.style.cssText = text;
    },
};
