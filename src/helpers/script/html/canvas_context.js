// The 2D context: its state, and drawing with that through cairo.
import {cairo, css, tree} from 'placard:host';

import {nameClass, words} from '../dom/define.js';
import {DOMException, noteLack} from '../dom/errors.js';
import {colorText} from '../dom/style.js';

import {inverse, multiply, pathMembers, rotation, STEPS} from './canvas_path.js';
import {parseFont, setText, USUAL_FONT} from './canvas_text.js';
import {pixelsOf} from './pictures.js';

export const BOARD = Symbol('board'); // of a canvas and of its context; see canvas.js
const PATTERN = Symbol('pattern');
const IDENTITY = [1, 0, 0, 1, 0, 0],
    BLACK = 0xff000000;

// In the order of cairo's own.
const OPERATORS =
    words(`clear copy source-over source-in source-out source-atop - destination-over destination-in destination-out
    destination-atop xor lighter - multiply screen overlay darken lighten color-dodge color-burn hard-light soft-light difference
    exclusion hue saturation color luminosity`);
const CAPS = words('butt round square'),
    JOINS = words('miter round bevel');
const EXTEND_REPEAT = 1,
    EXTEND_PAD = 3;

export function firstState() {
    return {
        matrix: IDENTITY,
        fillStyle: BLACK,
        strokeStyle: BLACK,
        globalAlpha: 1,
        globalCompositeOperation: 'source-over',
        lineWidth: 1,
        lineCap: 'butt',
        lineJoin: 'miter',
        miterLimit: 10,
        dashes: [],
        lineDashOffset: 0,
        shadowColor: 0,
        shadowBlur: 0,
        shadowOffsetX: 0,
        shadowOffsetY: 0,
        imageSmoothingEnabled: true,
        font: USUAL_FONT,
        textAlign: 'start',
        textBaseline: 'alphabetic',
        direction: 'ltr',
    };
}

function channels(color, alpha = 1) {
    return [
        ((color >>> 16) & 255) / 255,
        ((color >>> 8) & 255) / 255,
        (color & 255) / 255,
        ((color >>> 24) / 255) * alpha,
    ];
}

export class CanvasGradient {
    addColorStop(offset, color) {
        if (!(offset >= 0 && offset <= 1) || css.color(color) === null)
            throw new DOMException(
                `'${color}' at ${offset} is no colour stop`,
                css.color(color) === null ? 'SyntaxError' : 'IndexSizeError',
            );
        cairo.addStop(this[PATTERN], offset, ...channels(css.color(color)));
    }
}

export class CanvasPattern {}

export class ImageData {
    constructor(...values) {
        const data = typeof values[0] === 'object' ? values.shift() : null;
        const [width, height = data.length / 4 / width] = values.map(side => Math.abs(Math.trunc(side)));
        Object.assign(this, {
            width,
            height,
            data: data ?? new Uint8ClampedArray(4 * width * height),
            colorSpace: 'srgb',
        });
    }
}

// Its `surface`, its `size` in the page's eyes, how many `pixels` the surface has, and whether it `isForeign`.
function pictureOf(source) {
    if (tree.tag(source) === 'img') {
        return pixelsOf(source, ({width, height, bytes, isForeign}, ...size) => {
            const surface = cairo.newSurface(width, height, bytes);
            return surface && {surface, size, pixels: [width, height], isForeign};
        });
    }
    if (tree.tag(source) !== 'canvas') noteLack(`way to draw a <${tree.tag(source)}> on a canvas`);
    const board = source[BOARD],
        size = [source.width, source.height];
    return board?.surface ? {surface: board.surface, size, pixels: size, isForeign: board.isForeign} : null;
}

function patternOf(board, picture, extend, matrix = IDENTITY) {
    const pattern = cairo.picturePattern(picture.surface, extend, board.state.imageSmoothingEnabled);
    const [across, down] = picture.pixels.map((count, axis) => count / picture.size[axis]);
    cairo.placePattern(pattern, ...multiply([across, 0, 0, down, 0, 0], matrix));
    board.isForeign ||= picture.isForeign;
    return pattern;
}

function useStyle(ink, style, alpha) {
    if (typeof style === 'number') cairo.setColor(ink, ...channels(style, alpha));
    else cairo.setPattern(ink, style[PATTERN]);
}

// Runs `paint` into a group that is no larger than the pen's path and a margin, and then `finish`.
function inGroup(board, pen, margin, paint, finish) {
    const {ink, state} = board;
    cairo.save(ink);
    cairo.takePath(ink, pen.handle);
    cairo.clipAround(ink, margin);
    cairo.setColor(ink, ...channels(state.shadowColor, state.globalAlpha));
    cairo.beginGroup(ink);
    cairo.setMatrix(ink, ...state.matrix);
    cairo.setOperator(ink, OPERATORS.indexOf('source-over'));
    paint();
    finish();
    cairo.restore(ink);
}

// The pen's path lies around all that `mark` touches, but for the width of a line.
function draw(board, pen, style, mark, lineWidth = 0) {
    const {ink, state} = board,
        {shadowBlur, shadowOffsetX, shadowOffsetY, matrix} = state;
    if (!board.canDraw) return;
    const margin = 2 * lineWidth * Math.hypot(matrix[0], matrix[1], matrix[2], matrix[3]);
    const paint = alpha => {
        useStyle(ink, style, alpha);
        cairo.takePath(ink, pen.handle);
        mark(ink);
    };
    cairo.setOperator(ink, OPERATORS.indexOf(state.globalCompositeOperation));
    if (state.shadowColor >>> 24 && (shadowBlur || shadowOffsetX || shadowOffsetY)) {
        const reach = margin + 1.5 * shadowBlur + Math.max(Math.abs(shadowOffsetX), Math.abs(shadowOffsetY));
        inGroup(
            board,
            pen,
            reach,
            () => paint(1),
            () => cairo.paintShadow(ink, Math.round(shadowBlur / 2 - 0.25), shadowOffsetX, shadowOffsetY),
        );
    }
    if (typeof style === 'number' || state.globalAlpha === 1) paint(state.globalAlpha);
    else
        inGroup(
            board,
            pen,
            margin,
            () => paint(1),
            () => cairo.paintGroup(ink, state.globalAlpha),
        );
    board.noteChange();
}

function useLine(handle, {lineWidth, lineCap, lineJoin, miterLimit, dashes, lineDashOffset}) {
    const lengths = dashes.some(length => length) ? Float64Array.from(dashes).buffer : undefined;
    cairo.setLine(
        handle,
        lineWidth,
        CAPS.indexOf(lineCap),
        JOINS.indexOf(lineJoin),
        miterLimit,
        lineDashOffset,
        lengths,
    );
}

function stroke(board, pen) {
    useLine(board.ink, board.state);
    draw(board, pen, board.state.strokeStyle, cairo.stroke, board.state.lineWidth);
}

function fill(board, pen, style, rule = 'nonzero') {
    cairo.setFillRule(board.ink, rule === 'evenodd');
    draw(board, pen, style, cairo.fill);
}

function sparePen(board) {
    cairo.newPath(board.spare.handle);
    return board.spare;
}

function rectangle(board, sides) {
    const pen = sparePen(board);
    if (sides.every(side => Number.isFinite(Number(side)))) cairo.rectangle(pen.handle, ...sides);
    return pen;
}

// Takes a Path2D from the start of `values`, if there is one.
function penFor(board, values) {
    if (!values[0]?.[STEPS]) return board.pen;
    const pen = sparePen(board);
    values.shift()[STEPS].forEach(step => step(pen));
    return pen;
}

export function setMatrix(board, matrix) {
    if (!matrix.every(Number.isFinite)) return;
    board.state.matrix = board.pen.matrix = board.spare.matrix = matrix;
    board.canDraw = !!inverse(matrix);
    for (const handle of board.canDraw ? [board.ink, board.pen.handle, board.spare.handle] : [])
        cairo.setMatrix(handle, ...matrix);
}

function drawText(context, text, x, y, widest, paint) {
    const board = context[BOARD],
        {matrix} = board.state,
        placed = setText(text, board.state);
    const squeeze = Math.min(1, widest / placed.metrics.width);
    if (!Number.isFinite(x + y) || !(squeeze > 0)) return;
    setMatrix(board, multiply(matrix, [squeeze, 0, 0, 1, x * (1 - squeeze), 0]));
    paint(
        board,
        [x + placed.x, y + placed.y],
        [x + placed.ink[0], y + placed.ink[1], ...placed.ink.slice(2)],
    );
    setMatrix(board, matrix);
}

function holds(board, values, isStroke) {
    const {handle} = penFor(board, values),
        [x, y, rule] = values;
    const [, , , , ownX, ownY] = multiply(inverse(board.state.matrix) ?? IDENTITY, [1, 0, 0, 1, x, y]);
    useLine(handle, board.state);
    cairo.setFillRule(handle, rule === 'evenodd');
    return cairo.pathHolds(handle, ownX, ownY, isStroke);
}

export function checkReadable(board) {
    if (board.isForeign)
        throw new DOMException('The canvas has been tainted by cross-origin data', 'SecurityError');
}

export class CanvasRenderingContext2D {
    save() {
        const board = this[BOARD];
        board.saved.push({...board.state});
        cairo.save(board.ink);
    }
    restore() {
        const board = this[BOARD];
        if (!board.saved.length) return;
        board.state = board.saved.pop();
        cairo.restore(board.ink);
        setMatrix(board, board.state.matrix);
    }
    reset() {
        this[BOARD].reset();
    }

    transform(...matrix) {
        setMatrix(this[BOARD], multiply(this[BOARD].state.matrix, matrix.map(Number)));
    }
    translate(x, y) {
        this.transform(1, 0, 0, 1, x, y);
    }
    scale(x, y) {
        this.transform(x, 0, 0, y, 0, 0);
    }
    rotate(angle) {
        this.transform(...rotation(angle));
    }
    resetTransform() {
        setMatrix(this[BOARD], IDENTITY);
    }
    setTransform(...values) {
        setMatrix(
            this[BOARD],
            values.length === 6
                ? values.map(Number)
                : [...'abcdef'].map((name, place) => values[0]?.[name] ?? IDENTITY[place]),
        );
    }
    getTransform() {
        return Object.fromEntries(
            [...'abcdef'].map((name, place) => [name, this[BOARD].state.matrix[place]]),
        );
    }

    setLineDash(lengths) {
        const dashes = Array.from(lengths, Number);
        if (dashes.every(length => length >= 0 && length < Infinity))
            this[BOARD].state.dashes = dashes.length % 2 ? [...dashes, ...dashes] : dashes;
    }
    getLineDash() {
        return [...this[BOARD].state.dashes];
    }
    createLinearGradient(...where) {
        return Object.assign(new CanvasGradient(), {[PATTERN]: cairo.linearGradient(...where)});
    }
    createRadialGradient(...where) {
        return Object.assign(new CanvasGradient(), {[PATTERN]: cairo.radialGradient(...where)});
    }
    createPattern(source, repetition) {
        const picture = pictureOf(source);
        return (
            picture &&
            Object.assign(new CanvasPattern(), {
                [PATTERN]: patternOf(this[BOARD], picture, repetition === 'no-repeat' ? 0 : EXTEND_REPEAT),
            })
        );
    }

    beginPath() {
        cairo.newPath(this[BOARD].pen.handle);
    }
    fill(...values) {
        fill(this[BOARD], penFor(this[BOARD], values), this[BOARD].state.fillStyle, values[0]);
    }
    stroke(...values) {
        stroke(this[BOARD], penFor(this[BOARD], values));
    }
    clip(...values) {
        const {ink} = this[BOARD];
        cairo.takePath(ink, penFor(this[BOARD], values).handle);
        cairo.setFillRule(ink, values[0] === 'evenodd');
        cairo.clip(ink);
    }
    isPointInPath(...values) {
        return holds(this[BOARD], values, false);
    }
    isPointInStroke(...values) {
        return holds(this[BOARD], values, true);
    }

    fillRect(...sides) {
        fill(this[BOARD], rectangle(this[BOARD], sides), this[BOARD].state.fillStyle);
    }
    strokeRect(...sides) {
        stroke(this[BOARD], rectangle(this[BOARD], sides));
    }
    clearRect(...sides) {
        const board = this[BOARD];
        cairo.takePath(board.ink, rectangle(board, sides).handle);
        cairo.setOperator(board.ink, OPERATORS.indexOf('clear'));
        cairo.fill(board.ink);
        board.noteChange();
    }

    measureText(text) {
        return setText(text, this[BOARD].state).metrics;
    }
    fillText(text, x, y, widest = Infinity) {
        drawText(this, text, Number(x), Number(y), widest, (board, start, inked) =>
            draw(board, rectangle(board, inked), board.state.fillStyle, ink => {
                cairo.newPath(ink);
                cairo.moveTo(ink, ...start);
                cairo.showText(ink);
            }),
        );
    }
    strokeText(text, x, y, widest = Infinity) {
        drawText(this, text, Number(x), Number(y), widest, (board, start) => {
            cairo.moveTo(sparePen(board).handle, ...start);
            cairo.traceText(board.spare.handle);
            stroke(board, board.spare);
        });
    }

    drawImage(source, ...values) {
        const board = this[BOARD],
            picture = pictureOf(source),
            numbers = values.map(Number);
        if (!picture) return;
        const [fromX, fromY, fromWidth, fromHeight] =
            numbers.length > 4 ? numbers.splice(0, 4) : [0, 0, ...picture.size];
        const [x, y, width = fromWidth, height = fromHeight] = numbers,
            [across, down] = [fromWidth / width, fromHeight / height];
        const matrix = [across, 0, 0, down, fromX - x * across, fromY - y * down];
        // Only what the picture has of the part that is asked for.
        const [left, top] = [Math.max(0, fromX), Math.max(0, fromY)];
        const [right, bottom] = [
            Math.min(picture.size[0], fromX + fromWidth),
            Math.min(picture.size[1], fromY + fromHeight),
        ];
        const sides = [
            x + (left - fromX) / across,
            y + (top - fromY) / down,
            (right - left) / across,
            (bottom - top) / down,
        ];
        if (inverse(matrix) && right > left && bottom > top)
            fill(board, rectangle(board, sides), {[PATTERN]: patternOf(board, picture, EXTEND_PAD, matrix)});
    }
    createImageData(width, height) {
        return new ImageData(width.width ?? width, width.height ?? height);
    }
    getImageData(x, y, width, height) {
        const image = new ImageData(width, height);
        checkReadable(this[BOARD]);
        cairo.exchangePixels(this[BOARD].surface, image.data.buffer, x, y, image.width, false);
        return image;
    }
    putImageData(image, x, y) {
        cairo.exchangePixels(this[BOARD].surface, image.data.buffer, x, y, image.width, true);
        this[BOARD].noteChange();
    }
}
[CanvasRenderingContext2D, CanvasGradient, CanvasPattern, ImageData].forEach(type => nameClass(type));
Object.assign(
    CanvasRenderingContext2D.prototype,
    pathMembers((context, command, values) => command(context[BOARD].pen, ...values)),
);

// Each reads a value that a page sets, and gives null for one that is to be passed over.
const style = value => (value?.[PATTERN] ? value : css.color(value));
const oneOf = list => value => (list.includes(value) ? value : null);
const numberFrom =
    (least, most = Number.MAX_VALUE) =>
    value =>
        value >= least && value <= most ? Number(value) : null;
const anyNumber = numberFrom(-Number.MAX_VALUE),
    positive = numberFrom(Number.MIN_VALUE);
const SETTINGS = {
    fillStyle: style,
    strokeStyle: style,
    shadowColor: css.color,
    globalAlpha: numberFrom(0, 1),
    globalCompositeOperation: oneOf(OPERATORS),
    lineWidth: positive,
    miterLimit: positive,
    lineCap: oneOf(CAPS),
    lineJoin: oneOf(JOINS),
    lineDashOffset: anyNumber,
    shadowBlur: numberFrom(0),
    shadowOffsetX: anyNumber,
    shadowOffsetY: anyNumber,
    imageSmoothingEnabled: Boolean,
    font: value => parseFont(String(value)),
    textAlign: oneOf(words('start end left right center')),
    direction: oneOf(['ltr', 'rtl']),
    textBaseline: oneOf(words('top hanging middle alphabetic ideographic bottom')),
};

function spelt(name, value) {
    if (typeof value === 'number' && /Style$|Color$/.test(name))
        return value >>> 24 === 255 ? '#' + value.toString(16).slice(2) : colorText(value);
    return name === 'font' ? value.text : value;
}

for (const [name, read] of Object.entries(SETTINGS)) {
    Object.defineProperty(CanvasRenderingContext2D.prototype, name, {
        get() {
            return spelt(name, this[BOARD].state[name]);
        },
        set(value) {
            this[BOARD].state[name] = read(value) ?? this[BOARD].state[name];
        },
        configurable: true,
    });
}
