// element.animate, through a sheet of keyframes that the engine plays as it would the page's own.
import {tree} from 'placard:host';

import {dashed, nameClass} from '../dom/define.js';
import {createElement, rootElement} from '../dom/element.js';
import {EventTarget, fire, handlersFor} from '../dom/events.js';
import {startTimer, stopTimer} from '../dom/loop.js';
import {insert, remove, setAttribute} from '../dom/mutation.js';
import {isConnected} from '../dom/page.js';

const MARK = 'placard-animation',
    OWN = Symbol('own');
const current = new Map(); // one for each element
let count = 0;

function asFrames(keyframes) {
    if (Symbol.iterator in keyframes)
        return [...keyframes].map((frame, place, all) => ({
            ...frame,
            offset: frame.offset ?? (all.length > 1 ? place / (all.length - 1) : 1),
        }));
    const lists = Object.entries(keyframes).filter(([name]) => name !== 'offset' && name !== 'easing');
    return lists.flatMap(([name, values]) => asFrames([values].flat().map(value => ({[name]: value}))));
}

function sheetFor(name, keyframes, options) {
    const {
        duration = 0,
        delay = 0,
        easing = 'linear',
        iterations = 1,
        direction = 'normal',
        fill = 'none',
    } = options;
    const frames = asFrames(keyframes ?? []).map(({offset, ...values}) => {
        const declarations = Object.entries(values).map(
            ([key, value]) => `${key === 'easing' ? 'animation-timing-function' : dashed(key)}: ${value}`,
        );
        return `${offset * 100}% { ${declarations.join('; ')} }`;
    });
    const timing = `${duration}ms ${easing} ${delay}ms ${iterations === Infinity ? 'infinite' : iterations} ${direction} ${fill === 'auto' ? 'none' : fill}`;
    return `@keyframes ${name} { ${frames.join(' ')} } [${MARK}=${name}] { animation: ${timing} ${name} !important }`;
}

function takeAway(animation) {
    const {element, sheet, timer} = animation[OWN];
    stopTimer(timer);
    remove(sheet);
    if (current.get(element) === animation && current.delete(element)) setAttribute(element, MARK, null);
}

export class Animation extends EventTarget {
    playState = 'running';
    [OWN] = {};
    finished = new Promise(fulfil => (this[OWN].fulfil = fulfil));
    finish() {
        if (!/forwards|both/.test(this[OWN].fill)) takeAway(this);
        stopTimer(this[OWN].timer);
        this.playState = 'finished';
        this[OWN].fulfil(this);
        fire(this, 'finish');
    }
    cancel() {
        takeAway(this);
        this.playState = 'idle';
        fire(this, 'cancel');
    }
}
Object.defineProperties(nameClass(Animation).prototype, handlersFor('finish cancel'));

export function animate(element, keyframes, options) {
    options = typeof options === 'object' ? options : {duration: options};
    const name = `animation-${++count}`,
        animation = new Animation(),
        sheet = createElement('style');
    const length = (options.delay ?? 0) + (options.duration ?? 0) * (options.iterations ?? 1);
    for (const [other, old] of current)
        if (other === element || (!isConnected(other) && old.playState !== 'running')) takeAway(old);
    sheet.textContent = sheetFor(name, keyframes, options);
    insert(tree.firstElement(rootElement()), sheet);
    setAttribute(element, MARK, name);
    Object.assign(animation[OWN], {
        element,
        sheet,
        fill: options.fill,
        timer: length < Infinity ? startTimer(() => animation.finish(), length) : 0,
    });
    current.set(element, animation);
    return animation;
}

export function animationsOf(element) {
    return current.has(element) ? [current.get(element)] : [];
}
