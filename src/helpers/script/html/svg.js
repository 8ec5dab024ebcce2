// Elements of SVG, as far as libraries look at them.
import {tree} from 'placard:host';

import {nameClass} from '../dom/define.js';
import {Element} from '../dom/element.js';
import {DOMRect, rectOf} from '../dom/geometry.js';

function numbersOf(element, ...names) {
    return names.map(name => parseFloat(tree.attribute(element, name)) || 0);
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
        const [x, y, width, height, cx, cy, r] = numbersOf(
            this,
            'x',
            'y',
            'width',
            'height',
            'cx',
            'cy',
            'r',
        );
        const seen = width || r ? null : rectOf(this);
        return r
            ? new DOMRect(cx - r, cy - r, 2 * r, 2 * r)
            : new DOMRect(x, y, seen?.width ?? width, seen?.height ?? height);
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

export class SVGCircleElement extends SVGElement {
    getTotalLength() {
        return 2 * Math.PI * numbersOf(this, 'r')[0];
    }
}
nameClass(SVGCircleElement);

export function classFor(tag) {
    return tag === 'svg' ? SVGSVGElement : tag === 'circle' ? SVGCircleElement : SVGElement;
}
