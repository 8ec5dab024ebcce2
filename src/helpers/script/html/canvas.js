// <canvas>. Its pixels lie where Placard can read them, and it is told after each task that has changed them.
import {cairo, system, tree} from 'placard:host';

import {noteLack} from '../dom/errors.js';
import {hooks} from '../dom/hooks.js';
import {queueTask} from '../dom/loop.js';
import {react} from '../dom/mutation.js';
import {isConnected} from '../dom/page.js';
import {KIND, tell} from '../dom/protocol.js';

import {BOARD, CanvasRenderingContext2D, checkReadable, firstState, setMatrix} from './canvas_context.js';

const changed = new Set();

// What a canvas and its context share.
class Board {
    constructor(canvas) {
        this.canvas = canvas;
        this.context = Object.assign(new CanvasRenderingContext2D(), {canvas, [BOARD]: this});
        this.reset();
    }
    reset() {
        // The old pixels make room first.
        this.surface = this.ink = this.pen = this.spare = null;
        this.surface = cairo.newSurface(this.canvas.width, this.canvas.height);
        if (!this.surface) noteLack('room for a canvas of that size, or no Pango');
        this.surface ??= cairo.newSurface(1, 1);
        if (!this.surface) return;
        const newPen = () => ({handle: cairo.newContext(this.surface), matrix: null});
        Object.assign(this, {
            ink: cairo.newContext(this.surface),
            pen: newPen(),
            spare: newPen(),
            state: firstState(),
            saved: [],
            isForeign: false,
        });
        setMatrix(this, this.state.matrix);
        this.noteChange();
    }
    noteChange() {
        changed.add(this.canvas);
    }
}

react('canvas', {
    connected: canvas => canvas[BOARD]?.noteChange(),
    changed: (canvas, name) => (name === 'width' || name === 'height') && canvas[BOARD]?.reset(),
});

hooks.showCanvases = () => {
    for (const canvas of changed)
        if (isConnected(canvas) && canvas[BOARD].surface)
            tell(KIND.CANVAS, [tree.number(canvas), ...cairo.placeOf(canvas[BOARD].surface)]);
    changed.clear();
};

function pngOf(canvas) {
    const board = (canvas[BOARD] ??= new Board(canvas));
    checkReadable(board);
    return cairo.toPng(board.surface);
}

function setSide(canvas, name, pixels, usual) {
    canvas.setAttribute(name, pixels >= 0 ? Math.trunc(pixels) : usual);
}

export const Canvas = {
    get width() {
        return parseInt(tree.attribute(this, 'width') ?? '300') || 0;
    },
    set width(pixels) {
        setSide(this, 'width', pixels, 300);
    },
    get height() {
        return parseInt(tree.attribute(this, 'height') ?? '150') || 0;
    },
    set height(pixels) {
        setSide(this, 'height', pixels, 150);
    },
    getContext(kind) {
        if (kind !== '2d') noteLack(`canvas context '${kind}'`);
        const board = kind === '2d' ? (this[BOARD] ??= new Board(this)) : null;
        return board?.surface ? board.context : null;
    },
    toDataURL() {
        return system.require('data.js').dataUrl('image/png', pngOf(this));
    },
    toBlob(take) {
        const blob = new (system.require('data.js').Blob)([pngOf(this)], {type: 'image/png'});
        queueTask(() => take(blob));
    },
};
