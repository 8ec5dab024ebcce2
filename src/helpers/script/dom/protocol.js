// Messages to Placard. document/scripting/protocol.h says what each holds.
import {system} from 'placard:host';

import {words} from './define.js';

export const KIND_NAMES = words(system.kindNames());
export const KIND = Object.fromEntries(KIND_NAMES.map((name, number) => [name, number]));
export const LIMITS = system.limits();

export const POINTER = {DOWN: 0, MOVE: 1, UP: 2, CANCEL: 3, KEY: 4};
export const LOG = {CONSOLE: 0, LACK: 1, EXCEPTION: 2};
export const REQUEST = {FETCH: 0, SCRIPT: 1, PICTURE: 2, PIXELS: 3};
export const INTEREST = {KEYS: 1, SCROLL: 2, TIMING: 4, LAYOUT: 8};

// For each kind of message from Placard, by its name, a function of its numbers, texts and bytes.
export const takers = {};

export let postCount = 0;

// For a message that has nothing to do with the document's nodes.
export function post(kind, numbers = [], texts = [], bytes = undefined) {
    postCount++;
    return system.send(kind, numbers, texts, bytes);
}

// Placard first hears of every change so far.
export function tell(kind, numbers, texts) {
    system.flush();
    return post(kind, numbers, texts);
}

export function ask(kind, numbers, texts) {
    return tell(kind, numbers, texts)[0];
}
