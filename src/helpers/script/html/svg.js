// Elements of SVG, as far as libraries look at them.
import {system, tree} from 'placard:host';

import {nameClass} from '../dom/define.js';
import {Element} from '../dom/element.js';
import {DOMRect, rectOf} from '../dom/geometry.js';
import {select} from '../dom/mutation.js';

function numbersOf(element, ...names) {
    return names.map(name => parseFloat(tree.attribute(element, name)) || 0);
}

function oval(x, y, across, down) {
    return `M${x + across} ${y} a${across} ${down} 0 0 1 ${-2 * across} 0 a${across} ${down} 0 0 1 ${2 * across} 0`;
}

// For each shape, its attributes, and its outline as a path.
const OUTLINES = {
    circle: ['cx cy r r', oval],
    ellipse: ['cx cy rx ry', oval],
    line: ['x1 y1 x2 y2', (...ends) => 'M' + ends.join(' ')],
    rect: ['x y width height', (x, y, width, height) => `M${x} ${y} h${width} v${height} h${-width} z`],
    polyline: ['points', points => 'M' + points],
    polygon: ['points', points => `M${points} z`],
    path: ['d', path => path],
};

function cornersOf(element) {
    const [names, outline] = OUTLINES[tree.name(element)] ?? [];
    if (!outline) return [];
    const values = names.includes(' ')
        ? numbersOf(element, ...names.split(' '))
        : [tree.attribute(element, names) ?? ''];
    return system.require('canvas_path.js').flatten(outline(...values));
}

// Along its outline, as far as `most` or to its end.
function walk(element, most) {
    let length = 0,
        point = {x: 0, y: 0};
    for (const [x, y, isStart] of cornersOf(element)) {
        const step = isStart ? 0 : Math.hypot(x - point.x, y - point.y);
        const share = step ? Math.min(1, (most - length) / step) : 1;
        point = {x: point.x + share * (x - point.x), y: point.y + share * (y - point.y)};
        length += share * step;
        if (share < 1) break;
    }
    return {length, point};
}

function animated(name, read = text => text) {
    const get = function () {
        const element = this;
        return {
            get baseVal() {
                return read(tree.attribute(element, name) ?? '');
            },
            set baseVal(text) {
                element.setAttribute(name, text);
            },
            get animVal() {
                return this.baseVal;
            },
        };
    };
    return {get, set() {}, configurable: true};
}

export class SVGElement extends Element {
    get ownerSVGElement() {
        return this.parentElement?.closest('svg') ?? null;
    }
    getBBox() {
        const corners = [this, ...select(this, '*')].flatMap(cornersOf);
        if (!corners.length)
            return new DOMRect(...numbersOf(this, 'x', 'y'), rectOf(this).width, rectOf(this).height);
        const [left, top] = [0, 1].map(axis =>
            corners.reduce((least, corner) => Math.min(least, corner[axis]), Infinity),
        );
        const [right, bottom] = [0, 1].map(axis =>
            corners.reduce((most, corner) => Math.max(most, corner[axis]), -Infinity),
        );
        return new DOMRect(left, top, right - left, bottom - top);
    }
    getTotalLength() {
        return walk(this, Infinity).length;
    }
    getPointAtLength(length) {
        return walk(this, length).point;
    }
}
Object.defineProperties(nameClass(SVGElement).prototype, {
    className: animated('class'),
    href: animated('href'),
});
for (const name of ['x', 'y', 'width', 'height', 'cx', 'cy', 'r'])
    Object.defineProperty(
        SVGElement.prototype,
        name,
        animated(name, text => ({value: parseFloat(text) || 0})),
    );

export class SVGSVGElement extends SVGElement {
    createSVGRect() {
        return new DOMRect();
    }
}
Object.defineProperty(
    nameClass(SVGSVGElement).prototype,
    'viewBox',
    animated('viewBox', text => new DOMRect(...text.split(/[\s,]+/).map(Number))),
);

export function classFor(tag) {
    return tag === 'svg' ? SVGSVGElement : SVGElement;
}
