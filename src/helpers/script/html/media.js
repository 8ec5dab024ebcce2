// <video> and <audio>. Placard plays them, and says how far they are. The events come from comparing.
import {tree} from 'placard:host';

import {words} from '../dom/define.js';
import {DOMException} from '../dom/errors.js';
import {fire} from '../dom/events.js';
import {queueTask} from '../dom/loop.js';
import {react, select, setFlag} from '../dom/mutation.js';
import {hasAttribute, isConnected} from '../dom/page.js';
import {KIND, takers, tell} from '../dom/protocol.js';

const PLAYING = 1,
    ENDED = 2; // as in player.h
const STATE = Symbol('state');
const LOADING_EVENTS = words('loadstart durationchange loadedmetadata loadeddata canplay canplaythrough');

// Sounds that are in no document, while they play.
const lent = new Set();

function fresh() {
    return {
        isKnown: false,
        hasFailed: false,
        paused: true,
        ended: false,
        isWanted: false,
        hasAnnounced: false,
        seek: null,
        duration: NaN,
        time: 0,
        width: 0,
        height: 0,
    };
}

function stateOf(element) {
    return (element[STATE] ??= {...fresh(), volume: 1, muted: hasAttribute(element, 'muted')});
}

function announce(element, ...types) {
    types.forEach(type => queueTask(() => fire(element, type)));
}

function instruct(element) {
    const state = stateOf(element);
    tell(KIND.PLAY, [
        tree.number(element),
        !state.paused,
        state.muted || !state.volume,
        state.seek !== null,
        state.seek * 1000,
    ]);
    if (state.isKnown) state.seek = null;
}

function giveBack(element) {
    if (lent.delete(element) && !tree.parent(element)) tree.detach(element);
}

function announceLoading(element) {
    if (!stateOf(element).hasAnnounced) announce(element, ...LOADING_EVENTS);
    stateOf(element).hasAnnounced = true;
}

function restart(element) {
    Object.assign(stateOf(element), fresh());
    giveBack(element);
    // A page that loads its sounds ahead waits for these.
    queueTask(() => !isConnected(element) && element.currentSrc && announceLoading(element));
}

for (const tag of ['video', 'audio'])
    react(tag, {
        changed: (element, name, oldValue) =>
            name === 'src' && oldValue !== tree.attribute(element, name)
                ? restart(element)
                : name === 'loop' && stateOf(element).isKnown && instruct(element),
    });

takers.PLAYBACK = ([number, playing, hasFailed, duration, position, width, height]) => {
    const element = tree.byNumber(number),
        state = element && stateOf(element),
        before = {...state};
    if (!element) return;
    Object.assign(state, {isKnown: true, hasFailed, duration: duration / 1000, width, height});
    if (hasFailed) {
        state.paused = true;
        giveBack(element);
        announce(select(element, 'source').at(-1) ?? element, ...(before.hasFailed ? [] : ['error']));
        return;
    }
    announceLoading(element);
    // What the page asked for before there was a player.
    if (!before.isKnown && (before.isWanted || before.seek !== null)) {
        instruct(element);
        announce(element, ...(state.paused ? [] : ['playing']));
        return;
    }
    Object.assign(state, {paused: playing !== PLAYING, ended: playing === ENDED, time: position / 1000});
    if (state.time !== before.time) announce(element, 'timeupdate');
    if (state.paused !== before.paused)
        announce(element, ...(state.paused ? ['pause'] : ['play', 'playing']));
    if (state.ended && !before.ended) {
        announce(element, 'ended');
        state.isKnown &&= !lent.has(element);
        giveBack(element);
    }
};

function setSound(element, changes) {
    const state = Object.assign(stateOf(element), changes);
    state.isWanted = true;
    state.paused &&= state.isKnown || !element.autoplay;
    instruct(element);
    announce(element, 'volumechange');
}

export const Media = {
    HAVE_NOTHING: 0,
    HAVE_METADATA: 1,
    HAVE_CURRENT_DATA: 2,
    HAVE_FUTURE_DATA: 3,
    HAVE_ENOUGH_DATA: 4,
    playbackRate: 1,
    defaultPlaybackRate: 1,
    seeking: false,
    networkState: 1,
    get textTracks() {
        return [];
    },
    get currentSrc() {
        return this.src || (select(this, 'source', 1)[0]?.src ?? '');
    },
    get readyState() {
        return stateOf(this).hasAnnounced ? 4 : 0;
    },
    get error() {
        return stateOf(this).hasFailed ? {code: 4, message: 'It cannot be played'} : null;
    },
    get paused() {
        return stateOf(this).paused;
    },
    get ended() {
        return stateOf(this).ended;
    },
    get duration() {
        return stateOf(this).duration;
    },
    get videoWidth() {
        return stateOf(this).width;
    },
    get videoHeight() {
        return stateOf(this).height;
    },
    get buffered() {
        return {length: Number(this.duration > 0), start: () => 0, end: () => this.duration};
    },
    get seekable() {
        return this.buffered;
    },
    get currentTime() {
        return stateOf(this).time;
    },
    set currentTime(time) {
        Object.assign(stateOf(this), {time: Number(time), seek: Number(time), ended: false});
        instruct(this);
        announce(this, 'seeking', 'timeupdate', 'seeked');
    },
    get muted() {
        return stateOf(this).muted;
    },
    set muted(muted) {
        setSound(this, {muted: !!muted});
    },
    get volume() {
        return stateOf(this).volume;
    },
    set volume(volume) {
        setSound(this, {volume: Number(volume)});
    },
    canPlayType(type) {
        return /^(video|audio)\//.test(type) ? (type.includes('codecs') ? 'probably' : 'maybe') : '';
    },
    load() {
        const state = stateOf(this);
        if (state.isKnown)
            Object.assign(state, {paused: !this.autoplay, ended: false, time: 0, seek: 0}), instruct(this);
        state.hasAnnounced = false;
        queueTask(() => (state.isKnown || !isConnected(this)) && announceLoading(this));
    },
    async play() {
        const state = stateOf(this);
        if (state.hasFailed || !this.currentSrc)
            throw new DOMException('The element has no supported sources', 'NotSupportedError');
        if (!tree.parent(this) && tree.tag(this) === 'audio') {
            setFlag(this, 'controls', false);
            lent.add(this);
            tree.lend(this);
        }
        if (state.paused) announce(this, 'play', ...(state.isKnown ? ['playing'] : []));
        Object.assign(state, {
            paused: false,
            isWanted: true,
            ended: false,
            seek: state.ended ? 0 : state.seek,
        });
        instruct(this);
    },
    pause() {
        const state = stateOf(this);
        if (!state.paused) announce(this, 'pause');
        Object.assign(state, {paused: true, isWanted: true});
        instruct(this);
    },
};
