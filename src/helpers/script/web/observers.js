// The observers of changes, of sizes and of what is in sight.
import {tree} from 'placard:host';

import {staticList} from '../dom/collections.js';
import {words} from '../dom/define.js';
import {guarded} from '../dom/errors.js';
import {CLIENT, DOMRect, geometryOf, HAS_BOX, OFFSET, PADDING, rectOf} from '../dom/geometry.js';
import {hooks} from '../dom/hooks.js';
import {afterTasks, queueTask, sinceStart} from '../dom/loop.js';
import {observing} from '../dom/mutation.js';
import {document, page} from '../dom/page.js';

const CALLBACK = Symbol('callback'),
    TARGETS = Symbol('targets'),
    RECORDS = Symbol('records');

// Those that have a target.
const changeObservers = new Set(),
    layoutObservers = new Set();

function wants(options, change, isOwn) {
    const isFiltered =
        change.type === 'attributes' &&
        options.attributeFilter &&
        !options.attributeFilter.includes(change.attributeName);
    return (isOwn || options.subtree) && options[change.type] && !isFiltered;
}

function deliver(observer) {
    const records = observer.takeRecords();
    if (records.length) guarded(observer[CALLBACK], observer, records, observer);
}

function record(change) {
    const {addedNodes = [], removedNodes = [], type, target} = change;
    for (const observer of changeObservers) {
        let options = null;
        for (let node = target; node && !options; node = tree.parent(node))
            options =
                observer[TARGETS].has(node) &&
                wants(observer[TARGETS].get(node), change, node === target) &&
                observer[TARGETS].get(node);
        if (!options) continue;
        const keepsOld = options[type === 'attributes' ? 'attributeOldValue' : 'characterDataOldValue'];
        const lists = {addedNodes: staticList(addedNodes), removedNodes: staticList(removedNodes)};
        if (
            observer[RECORDS].push({
                attributeName: null,
                ...change,
                ...lists,
                oldValue: keepsOld ? (change.oldValue ?? null) : null,
            }) === 1
        )
            hooks.queueMicrotask(() => deliver(observer));
    }
}

export class MutationObserver {
    constructor(callback) {
        Object.assign(this, {[CALLBACK]: callback, [TARGETS]: new Map(), [RECORDS]: []});
    }
    observe(target, options) {
        const implied = {
            attributes: !!(options.attributeFilter || options.attributeOldValue),
            characterData: !!options.characterDataOldValue,
        };
        this[TARGETS].set(target, {...implied, ...options});
        changeObservers.add(this);
        observing.record = record;
    }
    takeRecords() {
        return this[RECORDS].splice(0);
    }
    disconnect() {
        this[TARGETS].clear();
        this[RECORDS] = [];
        changeObservers.delete(this);
        observing.record = changeObservers.size ? record : null;
    }
}

const MEASURE = Symbol('measure');

// A subclass measures a target into a state and an entry, which is delivered when the state is a new one.
class LayoutObserver {
    constructor(callback) {
        Object.assign(this, {[CALLBACK]: callback, [TARGETS]: new Map()});
    }
    observe(target) {
        if (!tree.isNode(target)) throw new TypeError('Only an Element can be observed');
        if (!this[TARGETS].has(target)) this[TARGETS].set(target, null);
        layoutObservers.add(this);
        lookedAt = '';
    }
    unobserve(target) {
        this[TARGETS].delete(target);
        if (!this[TARGETS].size) layoutObservers.delete(this);
    }
    disconnect() {
        [...this[TARGETS].keys()].forEach(target => this.unobserve(target));
    }
    takeRecords() {
        return [];
    }
}

export class ResizeObserver extends LayoutObserver {
    [MEASURE](target) {
        const box = geometryOf(target),
            [top, right, bottom, left] = box.slice(PADDING);
        const contentRect = new DOMRect(
            left,
            top,
            box[CLIENT + 2] - left - right,
            box[CLIENT + 3] - top - bottom,
        );
        const contentBoxSize = [{inlineSize: contentRect.width, blockSize: contentRect.height}];
        const borderBoxSize = [{inlineSize: box[OFFSET + 2], blockSize: box[OFFSET + 3]}];
        return [
            `${contentRect.width} ${contentRect.height}`,
            {target, contentRect, contentBoxSize, borderBoxSize},
        ];
    }
}

function overlap(a, b) {
    const left = Math.max(a.left, b.left),
        top = Math.max(a.top, b.top);
    const width = Math.min(a.right, b.right) - left,
        height = Math.min(a.bottom, b.bottom) - top;
    return width >= 0 && height >= 0 ? new DOMRect(left, top, width, height) : null;
}

function grown(rect, margin) {
    const [top, right = top, bottom = top, left = right] = words(margin);
    const length = (text, whole) => parseFloat(text) * (text.endsWith('%') ? whole / 100 : 1);
    const [x, y] = [length(left, rect.width), length(top, rect.height)];
    return new DOMRect(
        rect.x - x,
        rect.y - y,
        rect.width + x + length(right, rect.width),
        rect.height + y + length(bottom, rect.height),
    );
}

export class IntersectionObserverEntry {
    isIntersecting = false;
    intersectionRatio = 0;
}
// Pages look for these before they load a stand-in.
Object.assign(IntersectionObserverEntry.prototype, new IntersectionObserverEntry());

export class IntersectionObserver extends LayoutObserver {
    constructor(callback, options = undefined) {
        super(callback);
        Object.assign(this, {
            root: options?.root ?? null,
            rootMargin: options?.rootMargin || '0px',
            thresholds: [options?.threshold ?? 0].flat(),
        });
    }
    [MEASURE](target) {
        const frame =
            this.root && this.root !== document
                ? rectOf(this.root)
                : new DOMRect(0, 0, page.width, page.height);
        const rootBounds = grown(frame, this.rootMargin),
            boundingClientRect = rectOf(target);
        const seen = geometryOf(target)[HAS_BOX] ? overlap(rootBounds, boundingClientRect) : null;
        const area = boundingClientRect.width * boundingClientRect.height;
        const intersectionRatio = !seen ? 0 : area ? (seen.width * seen.height) / area : 1;
        const level = seen ? this.thresholds.filter(threshold => threshold <= intersectionRatio).length : 0;
        const entry = {
            target,
            rootBounds,
            boundingClientRect,
            intersectionRatio,
            intersectionRect: seen ?? new DOMRect(),
            isIntersecting: level > 0,
            time: sinceStart(),
        };
        return [level, Object.assign(new IntersectionObserverEntry(), entry)];
    }
}

function look(observer) {
    const entries = [];
    for (const [target, before] of observer[TARGETS]) {
        const [state, entry] = observer[MEASURE](target);
        observer[TARGETS].set(target, state);
        if (state !== before) entries.push(entry);
    }
    if (entries.length)
        queueTask(() => layoutObservers.has(observer) && observer[CALLBACK](entries, observer));
}

let lookedAt = '';

afterTasks.push(() => {
    const moment = `${page.turns} ${tree.version()}`;
    if (page.readyState !== 'loading' && moment !== lookedAt) layoutObservers.forEach(look);
    lookedAt = moment;
});

hooks.observesLayout = () => layoutObservers.size > 0;
