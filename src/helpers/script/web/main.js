// One turn of the helper: what Placard says has happened, then what is due, then DONE.
import '../html/activation.js';
import '../html/focus.js';
import '../html/pictures.js';
import './window.js';

import {system, tree} from 'placard:host';

import {allowLogging, stopScripts} from '../dom/errors.js';
import {BUBBLES, fire, isListenedFor} from '../dom/events.js';
import {hooks} from '../dom/hooks.js';
import {
    clock,
    FRAME_TIME,
    isUnseen,
    nextDue,
    now,
    queueTask,
    runTask,
    runWhatIsDue,
    setClock,
    skipTo,
} from '../dom/loop.js';
import {setText} from '../dom/mutation.js';
import {document, page, window} from '../dom/page.js';
import {INTEREST, KIND, KIND_NAMES, LIMITS, post, postCount, takers} from '../dom/protocol.js';
import {takeToggle, takeValue} from '../html/form.js';
import {load} from '../html/scripts.js';

const QUIRKS = 2; // as in tree.h
const TIMING_TYPES = [
    'transitionend',
    'transitionstart',
    'animationend',
    'animationstart',
    'animationiteration',
    'webkitTransitionEnd',
    'webkitAnimationEnd',
];

// The modules that take these are read when the first comes.
const LATE_TAKERS = {POINTER: 'pointer.js', KEY: 'keys.js', TIMING: 'timing.js', PLAYBACK: 'media.js'};

takers.TURN = ([unixTime, steadyTime, isVirtual, unseenUntil, width, height, zoom, scrollX, scrollY]) => {
    const isResized = page.turns++ && (width !== page.width || height !== page.height || zoom !== page.zoom);
    setClock(unixTime, steadyTime, !!isVirtual, unseenUntil);
    Object.assign(page, {width, height, zoom, scrollX, scrollY});
    if (isResized) {
        queueTask(() => fire(window, 'resize'));
        queueTask(system.require('media_queries.js').announceMediaChanges);
    }
};

takers.START = ([mode, moves, prefersDark], [url, root, language, encoding, ...grammars]) => {
    tree.setMode(mode);
    Object.assign(page, {
        url,
        root: root.replace(/\/?$/, '/'),
        language: language || 'en-US',
        encoding,
        grammars,
    });
    Object.assign(page, {isQuirky: mode === QUIRKS, moves: !!moves, prefersDark: !!prefersDark});
};

function aboutNode(take) {
    return (numbers, texts) => tree.byNumber(numbers[0]) && take(tree.byNumber(numbers[0]), numbers, texts);
}

const isStarting = () => page.readyState === 'loading';

// A template has new values. A script that holds one has run with the old, so the page starts again.
takers.TEXT = aboutNode((node, _, [text]) =>
    tree.tag(tree.parent(node)) === 'script' ? post(KIND.GO, [0]) : setText(node, text),
);
takers.VALUE = aboutNode((control, _, [text]) => takeValue(control, text, isStarting()));
takers.TOGGLE = aboutNode((element, [, isToggled]) => takeToggle(element, !!isToggled, isStarting()));

let scrolledTo = '0 0';

takers.SCROLL = ([number]) => {
    const before = scrolledTo;
    scrolledTo = number ? scrolledTo : `${page.scrollX} ${page.scrollY}`;
    if (number ? tree.byNumber(number) : scrolledTo !== before)
        fire(number ? tree.byNumber(number) : document, 'scroll', number ? {} : BUBBLES);
};

function interests() {
    const observes = hooks.observesLayout?.();
    return (
        (isListenedFor(['keydown', 'keyup', 'keypress']) ? INTEREST.KEYS : 0) |
        (observes || isListenedFor(['scroll']) ? INTEREST.SCROLL : 0) |
        (isListenedFor(TIMING_TYPES) ? INTEREST.TIMING : 0) |
        (observes ? INTEREST.LAYOUT : 0)
    );
}

let shownCount = 0,
    growth = 0;

// A page that adds to itself for ever gets slower long before it runs out of memory. One large step is no such growth.
function checkGrowth(hasNews) {
    growth = hasNews ? 0 : Math.max(0, growth + Math.min(tree.shownCount() - shownCount, LIMITS.growth / 4));
    shownCount = tree.shownCount();
    if (growth > LIMITS.growth)
        stopScripts(`their timers have added more than ${LIMITS.growth} nodes to the page`);
}

let heldVersion = 0,
    shownAt = -Infinity;

// While time is skipped, nobody sees the page, and laying it out would take most of that time.
function mayHoldChanges() {
    const MOST_HELD_CHANGES = 2000;
    return isUnseen() && page.readyState === 'complete' && tree.version() - heldVersion < MOST_HELD_CHANGES;
}

// Nor need Placard say what time it is, for as long as the page asks nothing of it.
function runAhead(postedBefore) {
    const MOST_STEPS = 500;
    for (
        let step = 0;
        step < MOST_STEPS && mayHoldChanges() && postCount === postedBefore && nextDue() < clock.unseenUntil;
        step++
    ) {
        skipTo(nextDue());
        runWhatIsDue();
    }
}

function finishTurn(hasNews) {
    // Timers may run many times in one frame, and only the last result of them is seen.
    const isMidFrame = nextDue() > now() && nextDue() < shownAt + Math.floor(FRAME_TIME);
    const holds = !hasNews && (isMidFrame || mayHoldChanges());
    if (!holds) {
        system.flush();
        hooks.showCanvases?.();
        shownAt = heldVersion === tree.version() ? shownAt : now();
        heldVersion = tree.version();
        checkGrowth(hasNews);
    }
    const due = Math.min(nextDue(), holds && isUnseen() ? clock.unseenUntil : Infinity);
    post(KIND.DONE, [due < Infinity, due, interests(), page.readyState === 'complete']);
}

hooks.runTurn = messages => {
    const postedBefore = postCount;
    allowLogging();
    for (const {kind, numbers, texts, bytes} of messages) {
        const name = KIND_NAMES[kind];
        if (!takers[name]) system.require(LATE_TAKERS[name]);
        runTask(takers[name], numbers, texts, bytes);
    }
    if (isStarting()) load();
    runWhatIsDue();
    runAhead(postedBefore);
    finishTurn(
        messages.some(({kind}) => kind === KIND.POINTER || kind === KIND.KEY || kind === KIND.RESPONSE),
    );
};
