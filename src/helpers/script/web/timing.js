// The events of transitions and animations. Placard says when one begins and how long it takes, also where it
// shows no motion, so that a page that waits for its end goes on.
import {tree} from 'placard:host';

import {getComputedStyle} from '../dom/computed.js';
import {eventType} from '../dom/event_types.js';
import {fire, isListenedFor} from '../dom/events.js';
import {startTimer, stopTimer} from '../dom/loop.js';
import {isConnected} from '../dom/page.js';
import {takers} from '../dom/protocol.js';

const TIMERS = Symbol('timers');

function announce(element, isAnimation, stage, name, elapsed) {
    const kind = isAnimation ? 'Animation' : 'Transition',
        type = kind.toLowerCase() + stage;
    const init = {
        bubbles: true,
        [isAnimation ? 'animationName' : 'propertyName']: name,
        elapsedTime: elapsed / 1000,
    };
    fire(
        element,
        stage === 'end' && !isListenedFor([type]) ? `webkit${kind}End` : type,
        init,
        eventType(kind + 'Event'),
    );
}

function stillRuns(element, isAnimation, name) {
    return isConnected(element) && (!isAnimation || getComputedStyle(element).animationName.includes(name));
}

takers.TIMING = ([number, isAnimation, delay, duration, count], [name]) => {
    const element = tree.byNumber(number),
        key = `${isAnimation} ${name}`;
    if (!element) return;
    const timers = (element[TIMERS] ??= new Map());
    const rounds = !isAnimation ? 1 : count < 0 ? Infinity : count;
    const after = (time, round, step) =>
        timers.set(
            key,
            startTimer(() => stillRuns(element, isAnimation, name) && step(round), time),
        );
    const goOn = round => {
        announce(
            element,
            isAnimation,
            round >= rounds ? 'end' : round ? 'iteration' : 'start',
            name,
            round * duration,
        );
        const next = isListenedFor(['animationiteration']) && duration ? Math.min(rounds, round + 1) : rounds;
        if (round < rounds && next < Infinity)
            after((next - round) * duration + (round ? 0 : Math.min(0, delay)), next, goOn);
    };
    stopTimer(timers.get(key));
    after(Math.max(0, delay), 0, goOn);
};
