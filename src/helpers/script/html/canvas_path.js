// Paths on a canvas. Each command is a function of a cairo context that only holds the path, its pen.
import {cairo} from 'placard:host';

import {nameClass} from '../dom/define.js';
import {DOMException} from '../dom/errors.js';

const TURN = 2 * Math.PI;

export function multiply([a, b, c, d, e, f], [g, h, i, j, k, l]) {
    return [a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j, a * k + c * l + e, b * k + d * l + f];
}

// null if it flattens everything, which would put cairo out of order for good.
export function inverse([a, b, c, d, e, f]) {
    const area = a * d - b * c;
    const result = [d / area, -b / area, -c / area, a / area, (c * f - d * e) / area, (b * e - a * f) / area];
    return Math.abs(area) > 1e-12 && result.every(Number.isFinite) ? result : null;
}

export function rotation(angle) {
    return [Math.cos(angle), Math.sin(angle), -Math.sin(angle), Math.cos(angle), 0, 0];
}

function arc(pen, x, y, radius, start, end, isBackwards = false) {
    const sign = isBackwards ? -1 : 1,
        sweep = sign * (end - start);
    if (radius < 0) throw new DOMException(`The radius ${radius} is negative`, 'IndexSizeError');
    // Browsers draw a whole circle from 0 to a whole turn, whichever way.
    const part = sweep >= TURN || (sweep && sweep % TURN === 0) ? TURN : ((sweep % TURN) + TURN) % TURN;
    cairo.arc(pen.handle, x, y, radius, start % TURN, (start % TURN) + sign * part, !!isBackwards);
}

function ellipse(pen, x, y, radiusX, radiusY, angle, ...sweep) {
    const own = multiply(multiply([1, 0, 0, 1, x, y], rotation(angle)), [radiusX, 0, 0, radiusY, 0, 0]);
    if (!inverse(multiply(pen.matrix, own))) return;
    cairo.setMatrix(pen.handle, ...multiply(pen.matrix, own));
    arc(pen, 0, 0, 1, ...sweep);
    cairo.setMatrix(pen.handle, ...pen.matrix);
}

function arcTo(pen, x1, y1, x2, y2, radius) {
    const [x0, y0] = cairo.currentPoint(pen.handle) ?? [x1, y1];
    const from = Math.atan2(y0 - y1, x0 - x1),
        to = Math.atan2(y2 - y1, x2 - x1);
    const corner = ((to - from + 3 * Math.PI) % TURN) - Math.PI;
    if (!radius || Math.abs(Math.sin(corner)) < 1e-9 || (x0 === x1 && y0 === y1)) {
        cairo.lineTo(pen.handle, x1, y1);
        return;
    }
    const distance = radius / Math.abs(Math.sin(corner / 2)),
        middle = from + corner / 2,
        quarter = (Math.sign(corner) * Math.PI) / 2;
    arc(
        pen,
        x1 + distance * Math.cos(middle),
        y1 + distance * Math.sin(middle),
        radius,
        from - quarter,
        from + corner + quarter,
        corner > 0,
    );
}

function roundRect(pen, x, y, width, height, radii = 0) {
    const [a, b = a, c = a, d = b] = [radii].flat().map(radius => radius.x ?? radius);
    const [left, right, top, bottom] = [
        Math.min(x, x + width),
        Math.max(x, x + width),
        Math.min(y, y + height),
        Math.max(y, y + height),
    ];
    const fit =
        Math.min(1, (right - left) / Math.max(a + b, c + d), (bottom - top) / Math.max(a + d, b + c)) || 0;
    cairo.moveTo(pen.handle, left + a * fit, top);
    arcTo(pen, right, top, right, bottom, b * fit);
    arcTo(pen, right, bottom, left, bottom, c * fit);
    arcTo(pen, left, bottom, left, top, d * fit);
    arcTo(pen, left, top, right, top, a * fit);
    cairo.closePath(pen.handle);
}

function quadraticCurveTo(pen, controlX, controlY, x, y) {
    const [x0, y0] = cairo.currentPoint(pen.handle) ?? [controlX, controlY];
    cairo.curveTo(
        pen.handle,
        (x0 + 2 * controlX) / 3,
        (y0 + 2 * controlY) / 3,
        (x + 2 * controlX) / 3,
        (y + 2 * controlY) / 3,
        x,
        y,
    );
}

const plain =
    command =>
    (pen, ...numbers) =>
        command(pen.handle, ...numbers);

// A pen has the `handle`, and the `matrix` that is set on that.
const COMMANDS = {
    arc,
    arcTo,
    ellipse,
    roundRect,
    quadraticCurveTo,
    moveTo: plain(cairo.moveTo),
    lineTo: plain(cairo.lineTo),
    bezierCurveTo: plain(cairo.curveTo),
    rect: plain(cairo.rectangle),
    closePath: plain(cairo.closePath),
};

// The methods, for a class that does something with each command.
export function pathMembers(obey) {
    return Object.fromEntries(
        Object.entries(COMMANDS).map(([name, command]) => [
            name,
            function (...values) {
                if (
                    values.every(
                        value =>
                            typeof value === 'object' ||
                            value === undefined ||
                            Number.isFinite(Number(value)),
                    )
                )
                    obey(
                        this,
                        command,
                        values.map(value => (typeof value === 'string' ? Number(value) : value)),
                    );
            },
        ]),
    );
}

function addSvgArc(path, [x0, y0], [radiusX, radiusY, degrees, isLarge, isClockwise, x, y]) {
    const angle = (degrees * Math.PI) / 180;
    const [, , , , u, v] = multiply(rotation(-angle), [1, 0, 0, 1, (x0 - x) / 2, (y0 - y) / 2]);
    const grow = Math.max(1, Math.hypot(u / radiusX, v / radiusY)),
        [a, b] = [Math.abs(radiusX) * grow, Math.abs(radiusY) * grow];
    const reach =
        (!isLarge === !isClockwise ? -1 : 1) * Math.sqrt(Math.max(0, 1 / ((u / a) ** 2 + (v / b) ** 2) - 1));
    const [centreU, centreV] = [(reach * a * v) / b, (-reach * b * u) / a];
    const [, , , , centreX, centreY] = multiply(rotation(angle), [1, 0, 0, 1, centreU, centreV]);
    const [start, end] = [1, -1].map(side => Math.atan2((side * v - centreV) / b, (side * u - centreU) / a));
    path.ellipse(centreX + (x0 + x) / 2, centreY + (y0 + y) / 2, a, b, angle, start, end, !isClockwise);
    path.lineTo(x, y);
}

// For each letter of SVG, which of its numbers are an x or a y.
const SVG_NUMBERS = {
    m: 'xy',
    l: 'xy',
    h: 'x',
    v: 'y',
    c: 'xyxyxy',
    s: 'xyxy',
    q: 'xyxy',
    t: 'xy',
    a: '-----xy',
    z: '',
};

function addSvg(path, text) {
    let at = [0, 0],
        start = at,
        control = at;
    for (const [, letter, rest] of text.matchAll(/([mlhvcsqtaz])([^mlhvcsqtaz]*)/gi)) {
        const numbers = (rest.match(/[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/gi) ?? []).map(Number);
        let kind = letter.toLowerCase();
        do {
            const own = [...SVG_NUMBERS[kind]].map(
                axis => numbers.shift() + (letter > 'Z' ? (at['xy'.indexOf(axis)] ?? 0) : 0),
            );
            const mirrored = at.map((value, axis) => 2 * value - control[axis]);
            const points =
                {
                    h: [...own, at[1]],
                    v: [at[0], ...own],
                    s: [...mirrored, ...own],
                    t: [...mirrored, ...own],
                    z: start,
                }[kind] ?? own;
            if (kind === 'a') addSvgArc(path, at, own);
            else
                path[
                    {m: 'moveTo', z: 'closePath'}[kind] ??
                        ['lineTo', 'quadraticCurveTo', 'bezierCurveTo'][points.length / 2 - 1]
                ](...points);
            at = points.slice(-2);
            control = 'csqt'.includes(kind) ? points.slice(-4, -2) : at;
            start = kind === 'm' ? at : start;
            kind = kind === 'm' ? 'l' : kind;
        } while (numbers.length && kind !== 'z');
    }
}

export const STEPS = Symbol('steps');

export class Path2D {
    constructor(source = '') {
        this[STEPS] = [...(source[STEPS] ?? [])];
        if (typeof source === 'string') addSvg(this, source);
    }
    addPath(other) {
        this[STEPS].push(...other[STEPS]);
    }
}
Object.assign(
    nameClass(Path2D).prototype,
    pathMembers((path, command, values) => path[STEPS].push(pen => command(pen, ...values))),
);

// Of a path in SVG's own words: each corner of it as [x, y, whether a new run starts there].
export function flatten(text) {
    // It is drawn large, since cairo makes curves straight only as finely as its pixels need.
    const pen = {handle: cairo.newContext(cairo.newSurface(1, 1)), matrix: [16, 0, 0, 16, 0, 0]};
    cairo.setMatrix(pen.handle, ...pen.matrix);
    new Path2D(text)[STEPS].forEach(step => step(pen));
    return cairo.flatPath(pen.handle);
}
