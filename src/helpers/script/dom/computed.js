// getComputedStyle: the engine's values, spelt as browsers spell them.
import {css, tree} from 'placard:host';

import {defineValue} from './define.js';
import {DOMException} from './errors.js';
import {CLIENT, geometryOf, HAS_BOX, MARGIN, OFFSET, OFFSET_PARENT, PADDING, remembered} from './geometry.js';
import {isConnected, page} from './page.js';
import {ask, KIND} from './protocol.js';
import {colorText, CSSStyleDeclaration, isProperty, longhandNames} from './style.js';

const SIDES = ['top', 'right', 'bottom', 'left'];
const RESPELLINGS = {'min-width: auto': '0px', 'min-height: auto': '0px', 'letter-spacing: 0px': 'normal'};

function pixels(length) {
    return `${Number(length.toFixed(3))}px`;
}

function engineValue(element, pseudo, name) {
    const number = tree.number(element);
    return remembered(
        `${number} ${pseudo} ${name}`,
        () => ask(KIND.STYLE, [number, pseudo], [name]).texts[0],
    );
}

function respelt(name, value) {
    if (/-(duration|delay)$/.test(name))
        return value
            .split(',')
            .map(time => `${parseFloat(time) / (time.includes('ms') ? 1000 : 1) || 0}s`)
            .join(', ');
    if (/^(transition|animation)-/.test(name)) return value.replace(/, */g, ', ');
    if (RESPELLINGS[`${name}: ${value}`]) return RESPELLINGS[`${name}: ${value}`];
    if (/^(content|font-family|transform)$|-image$/.test(name)) return value;
    return value
        .replace(/#[\da-f]{6,8}\b|\btransparent\b/g, color => colorText(css.color(color)))
        .replace(/(-?[\d.]+)px\b/g, (_, length) => pixels(length / page.zoom));
}

function usedSize(element, axis, box) {
    const padding = box[PADDING + 1 - axis] + box[PADDING + 3 - axis];
    const isWhole = engineValue(element, 0, 'box-sizing') === 'border-box';
    return pixels(isWhole ? box[OFFSET + 2 + axis] : box[CLIENT + 2 + axis] - padding);
}

// How far a positioned box stands from a side of the box that holds it.
function usedInset(side, box) {
    const axis = 1 - (side % 2),
        parent = tree.byNumber(box[OFFSET_PARENT]);
    const isHeld = parent && engineValue(parent, 0, 'position') !== 'static';
    const room = isHeld ? geometryOf(parent)[CLIENT + 2 + axis] : [page.width, page.height][axis];
    const isStart = side === 0 || side === 3;
    return pixels(
        (isStart ? box[OFFSET + axis] : room - box[OFFSET + axis] - box[OFFSET + 2 + axis]) -
            box[MARGIN + side],
    );
}

// For these, an element that has a box says what it has really got.
function usedValue(element, name, computed) {
    const [, family, sideName] =
        /^(?:(margin|padding)-)?(top|right|bottom|left|width|height)$/.exec(name) ?? [];
    const side = SIDES.indexOf(sideName);
    if (!sideName || (side >= 0 && /^-?[\d.]+px$/.test(computed)) || !geometryOf(element)[HAS_BOX])
        return null;
    const box = geometryOf(element),
        position = engineValue(element, 0, 'position');
    if (family) return pixels(box[(family === 'margin' ? MARGIN : PADDING) + side]);
    if (side < 0)
        return engineValue(element, 0, 'display') === 'inline' && !box[CLIENT + 2]
            ? null
            : usedSize(element, Number(name === 'height'), box);
    if (position === 'absolute' || position === 'fixed') return usedInset(side, box);
    return position === 'relative' && computed === 'auto' ? '0px' : null;
}

function shorthandValue(values) {
    if (values.every(value => value === values[0])) return values[0];
    return (
        values.length === 4 && values[1] === values[3]
            ? values.slice(0, values[0] === values[2] ? 2 : 3)
            : values
    ).join(' ');
}

function computedValue(element, pseudo, name) {
    if (name.startsWith('--')) return engineValue(element, pseudo, name);
    const longhands = longhandNames(name);
    if (longhands.length > 1)
        return shorthandValue(
            longhands
                .slice(0, name === 'border' ? 3 : undefined)
                .map(longhand => computedValue(element, pseudo, longhand)),
        );
    if (!longhands.length) return isProperty(name) ? 'auto' : '';
    name = longhands[0];
    const value = engineValue(element, pseudo, name);
    if (value === 'currentcolor') return computedValue(element, pseudo, 'color');
    if (name === 'line-height' && /^[\d.]+$/.test(value))
        return pixels(value * parseFloat(computedValue(element, pseudo, 'font-size')));
    return (pseudo ? null : usedValue(element, name, value)) ?? respelt(name, value);
}

const ELEMENT = Symbol('element'),
    PSEUDO = Symbol('pseudo-element');

class ComputedStyle extends CSSStyleDeclaration {
    get cssText() {
        return '';
    }
    get length() {
        return 0;
    }
    item() {
        return '';
    }
    [Symbol.iterator]() {
        return [].values();
    }
    getPropertyPriority() {
        return '';
    }
    getPropertyValue(name) {
        return isConnected(this[ELEMENT]) ? computedValue(this[ELEMENT], this[PSEUDO], String(name)) : '';
    }
    setProperty() {
        throw new DOMException('A computed style cannot be changed', 'NoModificationAllowedError');
    }
}

export function getComputedStyle(element, pseudo = '') {
    if (!tree.isNode(element)) throw new TypeError('getComputedStyle needs an Element');
    const style = new ComputedStyle();
    defineValue(style, ELEMENT, element);
    defineValue(style, PSEUDO, 1 + ['before', 'after'].indexOf(String(pseudo).replace(/^:+/, '')));
    return style;
}
