// Sizes, places and scrolling. Each is a question to Placard, whose answer holds until something changes.
import {tree} from 'placard:host';

import {nameClass} from './define.js';
import {bodyOf, document, isConnected, page} from './page.js';
import {ask, KIND, tell} from './protocol.js';

// Where an answer's numbers start, as in document/scripting/geometry.c.
export const HAS_BOX = 0,
    RECT = 1,
    OFFSET_PARENT = 5,
    OFFSET = 6,
    CLIENT = 10,
    SCROLL = 14,
    PADDING = 18,
    MARGIN = 22;
const X = 0,
    Y = 1,
    WIDTH = 2,
    HEIGHT = 3;
const NOTHING = new Array(MARGIN + 4).fill(0);

const answers = new Map();
let answersOf = '';

// Of any question about how the page looks.
export function remembered(key, find) {
    const moment = `${page.turns} ${tree.version()}`;
    if (answersOf !== moment) answers.clear();
    answersOf = moment;
    if (!answers.has(key)) answers.set(key, find());
    return answers.get(key);
}

export function geometryOf(node, wantsOverflow = false) {
    const number = tree.number(node);
    return isConnected(node)
        ? remembered(
              wantsOverflow ? -number : number,
              () => ask(KIND.GEOMETRY, [number, wantsOverflow]).numbers,
          )
        : NOTHING;
}

export class DOMRect {
    constructor(x = 0, y = 0, width = 0, height = 0) {
        Object.assign(this, {x, y, width, height});
    }
    get left() {
        return Math.min(this.x, this.x + this.width);
    }
    get top() {
        return Math.min(this.y, this.y + this.height);
    }
    get right() {
        return Math.max(this.x, this.x + this.width);
    }
    get bottom() {
        return Math.max(this.y, this.y + this.height);
    }
    toJSON() {
        return {...this, top: this.top, right: this.right, bottom: this.bottom, left: this.left};
    }
}
nameClass(DOMRect);

export function rectOf(element) {
    return new DOMRect(...geometryOf(element).slice(RECT, RECT + 4));
}

export function scrollingElement() {
    return page.isQuirky ? bodyOf(document) : tree.firstElement(document);
}

function scrollValue(element, which) {
    if (element !== scrollingElement()) return geometryOf(element, which >= WIDTH)[SCROLL + which];
    return (
        [page.scrollX, page.scrollY][which] ??
        Math.max(geometryOf(document)[SCROLL + which], which === WIDTH ? page.width : page.height)
    );
}

function clientValue(element, which) {
    if (element === scrollingElement()) return Math.round([0, 0, page.width, page.height][which]);
    return Math.round(geometryOf(element)[CLIENT + which]);
}

// Takes either two numbers, or an object with `left` and `top`.
export function scrollTo(element, [first, second], isRelative = false) {
    const {left, top} = typeof first === 'object' ? (first ?? {}) : {left: first, top: second};
    const isPage = !element || element === scrollingElement();
    const from = isPage ? [page.scrollX, page.scrollY] : geometryOf(element).slice(SCROLL);
    const to = [left, top].map((wanted, axis) =>
        wanted === undefined ? from[axis] : (Number(wanted) || 0) + (isRelative ? from[axis] : 0),
    );
    if (!isPage && !isConnected(element)) return;
    tell(KIND.SCROLL, [isPage ? 0 : tree.number(element), ...to]);
    answers.clear();
    if (isPage) [page.scrollX, page.scrollY] = geometryOf(document).slice(SCROLL);
}

// How far to scroll along one axis.
function shiftFor(alignment, start, end, room) {
    const ways = {start, end: end - room, center: (start + end - room) / 2};
    if (alignment in ways) return ways[alignment];
    return start < 0 === end > room ? 0 : start < 0 === end - start < room ? start : end - room;
}

function scrollIntoView(element, options) {
    const {block = options === false ? 'end' : 'start', inline = 'nearest'} = Object(options);
    if (!geometryOf(element)[HAS_BOX]) return;
    for (let outer = tree.parent(element); outer; outer = tree.parent(outer)) {
        const isPage = outer === document,
            own = rectOf(element),
            frame = geometryOf(outer);
        if (outer === scrollingElement()) continue;
        const [left, top] = [X, Y].map(axis => (isPage ? 0 : frame[RECT + axis] + frame[CLIENT + axis]));
        const [width, height] = isPage ? [page.width, page.height] : frame.slice(CLIENT + WIDTH);
        const shifts = [
            shiftFor(inline, own.left - left, own.right - left, width),
            shiftFor(block, own.top - top, own.bottom - top, height),
        ];
        scrollTo(isPage ? null : outer, shifts, true);
    }
}

export const BOX_MEMBERS = {
    getBoundingClientRect() {
        return rectOf(this);
    },
    getClientRects() {
        return geometryOf(this)[HAS_BOX] ? [rectOf(this)] : [];
    },
    checkVisibility() {
        return !!geometryOf(this)[HAS_BOX];
    },
    get clientLeft() {
        return clientValue(this, X);
    },
    get clientTop() {
        return clientValue(this, Y);
    },
    get clientWidth() {
        return clientValue(this, WIDTH);
    },
    get clientHeight() {
        return clientValue(this, HEIGHT);
    },
    get scrollLeft() {
        return scrollValue(this, X);
    },
    set scrollLeft(left) {
        scrollTo(this, [{left}]);
    },
    get scrollTop() {
        return scrollValue(this, Y);
    },
    set scrollTop(top) {
        scrollTo(this, [{top}]);
    },
    get scrollWidth() {
        return Math.round(scrollValue(this, WIDTH));
    },
    get scrollHeight() {
        return Math.round(scrollValue(this, HEIGHT));
    },
    scroll(...where) {
        scrollTo(this, where);
    },
    scrollTo(...where) {
        scrollTo(this, where);
    },
    scrollBy(...where) {
        scrollTo(this, where, true);
    },
    scrollIntoView(options) {
        scrollIntoView(this, options);
    },
};

export const OFFSET_MEMBERS = {
    get offsetParent() {
        return tree.byNumber(geometryOf(this)[OFFSET_PARENT]);
    },
    get offsetLeft() {
        return Math.round(geometryOf(this)[OFFSET + X]);
    },
    get offsetTop() {
        return Math.round(geometryOf(this)[OFFSET + Y]);
    },
    get offsetWidth() {
        return Math.round(geometryOf(this)[OFFSET + WIDTH]);
    },
    get offsetHeight() {
        return Math.round(geometryOf(this)[OFFSET + HEIGHT]);
    },
};
