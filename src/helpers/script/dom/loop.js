// The event loop: the clock, tasks, timers and animation frames. Time is Placard's, which may be virtual.
import {system} from 'placard:host';

import {guarded, reportRejections, runMicrotasks} from './errors.js';
import {page} from './page.js';

export const FRAME_TIME = 1000 / 60;
const UNSEEN_FRAME_TIME = 1000;

export const clock = {origin: NaN, unixOffset: 0, isVirtual: false, unseenUntil: 0};
let turnTime = -Infinity,
    turnBeganAt = 0,
    latest = 0,
    readings = 0;

export function setClock(unixTime, steadyTime, isVirtual, unseenUntil) {
    Object.assign(clock, {unixOffset: unixTime - steadyTime, isVirtual, unseenUntil});
    clock.origin = Number.isNaN(clock.origin) ? steadyTime : clock.origin;
    turnBeganAt = system.steadyTime();
    skipTo(steadyTime);
}

export function skipTo(time) {
    turnTime = Math.max(turnTime, Math.ceil(time));
    readings = 0;
}

// A virtual clock stands still during a task, unless a page keeps reading it while it waits for time to pass.
export function now() {
    const READINGS_FOR_A_MILLISECOND = 1000;
    if (clock.isVirtual) return turnTime + Math.floor(readings++ / READINGS_FOR_A_MILLISECOND);
    latest = Math.max(latest, turnTime + system.steadyTime() - turnBeganAt);
    return latest;
}

export function sinceStart() {
    return now() - clock.origin;
}

export function isUnseen() {
    return clock.unseenUntil - turnTime > UNSEEN_FRAME_TIME;
}

export function runTask(callback, ...values) {
    guarded(callback, undefined, ...values);
    runMicrotasks();
    reportRejections();
}

let tasks = [];

export function queueTask(callback) {
    tasks.push(callback);
}

const timers = new Map();
const agenda = []; // the same timers, the earliest last
let lastNumber = 0,
    nesting = 0;

function schedule(timer, from) {
    // As in browsers, a chain of timers cannot spin.
    const delay = ++timer.nesting > 5 ? Math.max(4, timer.delay) : timer.delay;
    timer.due = Math.max(from + delay, turnTime);
    let low = 0;
    for (let high = agenda.length; low < high; ) {
        const middle = (low + high) >> 1;
        if (agenda[middle].due > timer.due) low = middle + 1;
        else high = middle;
    }
    agenda.splice(low, 0, timer);
}

export function startTimer(callback, delay, repeats = false) {
    const timer = {
        number: ++lastNumber,
        callback,
        delay: Math.max(repeats ? 1 : 0, delay | 0),
        repeats,
        nesting,
        due: 0,
    };
    timers.set(timer.number, timer);
    schedule(timer, Math.floor(now()));
    return timer.number;
}

export function stopTimer(number) {
    const place = agenda.indexOf(timers.get(Number(number)));
    timers.delete(Number(number));
    if (place >= 0) agenda.splice(place, 1);
}

function runTimers() {
    const due = [];
    while (agenda.length && agenda[agenda.length - 1].due <= turnTime) due.push(agenda.pop());
    for (const timer of due) {
        if (!timers.has(timer.number)) continue;
        // An interval keeps its beat, and does not make up for what it has missed.
        if (timer.repeats) schedule(timer, turnTime - ((turnTime - timer.due) % timer.delay));
        else timers.delete(timer.number);
        nesting = timer.nesting;
        runTask(timer.callback);
        nesting = 0;
    }
}

const frameCallbacks = new Map();
let nextFrameAt = -Infinity;

export function requestFrame(callback) {
    frameCallbacks.set(++lastNumber, callback);
    return lastNumber;
}

export function cancelFrame(number) {
    frameCallbacks.delete(number);
}

// They run after each turn's tasks, as the observers of sizes do.
export const afterTasks = [];

function runFrame() {
    if (!frameCallbacks.size || turnTime < nextFrameAt || page.readyState === 'loading') return;
    const isOnBeat = turnTime - nextFrameAt < FRAME_TIME;
    nextFrameAt = (isOnBeat ? nextFrameAt : turnTime) + (isUnseen() ? UNSEEN_FRAME_TIME : FRAME_TIME);
    const time = sinceStart();
    for (const [number, callback] of [...frameCallbacks])
        if (frameCallbacks.delete(number)) runTask(callback, time);
}

// Tasks that these queue wait for the next turn, so that a visitor's input is never starved.
export function runWhatIsDue() {
    const queued = tasks;
    tasks = [];
    queued.forEach(task => runTask(task));
    runTimers();
    runFrame();
    afterTasks.forEach(step => runTask(step));
}

export function nextDue() {
    const frame = frameCallbacks.size && page.readyState !== 'loading' ? nextFrameAt : Infinity;
    const timer = agenda[agenda.length - 1]?.due ?? Infinity;
    return Math.max(turnTime, Math.min(tasks.length ? turnTime : Infinity, timer, frame));
}
