// Keys, from Placard's names for them to the web's.
import {tree} from 'placard:host';

import {rootElement} from '../dom/element.js';
import {eventType} from '../dom/event_types.js';
import {CANCELABLE, dispatch, trusted} from '../dom/events.js';
import {queueTask} from '../dom/loop.js';
import {bodyOf, document, page, window} from '../dom/page.js';
import {KIND, takers, tell} from '../dom/protocol.js';

import * as forms from './form.js';

// Each with its key, its keyCode, and its code if that is another.
const NAMED = {
    up: ['ArrowUp', 38],
    down: ['ArrowDown', 40],
    left: ['ArrowLeft', 37],
    right: ['ArrowRight', 39],
    pageup: ['PageUp', 33],
    pagedown: ['PageDown', 34],
    home: ['Home', 36],
    end: ['End', 35],
    space: [' ', 32, 'Space'],
    enter: ['Enter', 13],
    tab: ['Tab', 9],
    backspace: ['Backspace', 8],
    escape: ['Escape', 27],
    red: ['ColorF0Red', 403],
    green: ['ColorF1Green', 404],
    yellow: ['ColorF2Yellow', 405],
    blue: ['ColorF3Blue', 406],
    play: ['MediaPlayPause', 179],
    pause: ['MediaPause', 19],
    stop: ['MediaStop', 178],
    rewind: ['MediaRewind', 227],
    fastforward: ['MediaFastForward', 228],
    nexttrack: ['MediaTrackNext', 176],
    previoustrack: ['MediaTrackPrevious', 177],
    channelup: ['ChannelUp', 427],
    channeldown: ['ChannelDown', 428],
};

function describe(name, character) {
    if (character === 32 || !character)
        return (
            NAMED[character ? 'space' : name] ?? [
                name.toUpperCase(),
                /^f\d/.test(name) ? 111 + Number(name.slice(1)) : 0,
            ]
        );
    const key = String.fromCodePoint(character),
        upper = key.toUpperCase();
    const family = /[A-Z]/.test(upper) ? 'Key' : /\d/.test(key) ? 'Digit' : '';
    return family ? [key, upper.charCodeAt(0), family + upper] : [key, 0, ''];
}

function fireKey(type, init) {
    const target = page.focused ?? bodyOf(document) ?? rootElement() ?? document;
    return dispatch(
        target,
        trusted(
            new (eventType('KeyboardEvent'))(type, {
                ...CANCELABLE,
                view: window,
                which: init.keyCode,
                ...init,
            }),
            true,
        ),
    );
}

function sendByEnter(field) {
    const form = forms.formOf(field),
        controls = form ? forms.controlsOf(form) : [];
    const button = controls.find(control => ['submit', 'image'].includes(forms.typeOf(control)));
    forms.commit(field);
    if (button) button.click();
    else if (controls.filter(forms.takesText).length === 1) forms.submit(form);
}

takers.KEY = ([waiting, character], [name]) => {
    const [key, keyCode, code = key] = describe(name, character);
    const charCode = key === 'Enter' ? 13 : [...key].length === 1 ? key.codePointAt(0) : 0;
    const init = {key, code, keyCode, shiftKey: key !== key.toLowerCase() && charCode > 13};
    const goesOn =
        fireKey('keydown', init) &&
        (!charCode || fireKey('keypress', {...init, keyCode: charCode, charCode}));
    const isInField = page.focused && tree.tag(page.focused) === 'input' && forms.takesText(page.focused);
    if (waiting) tell(KIND.KEY_DEFAULT, [waiting - 1, goesOn]);
    else if (goesOn && key === 'Enter' && isInField) sendByEnter(page.focused);
    // What the key types comes later in the same turn, and pages read it from here.
    queueTask(() => fireKey('keyup', init));
};
