// A finger or a mouse, as the events that Chromium makes of it.
import {css, tree} from 'placard:host';

import {staticList} from '../dom/collections.js';
import {rootElement} from '../dom/element.js';
import {eventType} from '../dom/event_types.js';
import {CANCELABLE, dispatch, hasListener, isListenedFor, trusted, wasHeard} from '../dom/events.js';
import {hooks} from '../dom/hooks.js';
import {now} from '../dom/loop.js';
import {isConnected, page, window} from '../dom/page.js';
import {KIND, POINTER, takers, tell} from '../dom/protocol.js';

import {activeAround, dispatchClick} from './activation.js';
import {FOCUSABLE, gesture, giveFocus} from './focus.js';

const SLOP = 10,
    DOUBLE_TAP_TIME = 400,
    DOUBLE_TAP_SLOP = 30;

let press = null; // from when it lands until it lifts
let hovered = null,
    lastTap = {x: 0, y: 0, at: -Infinity};

hooks.capturePointer = element => press && Object.assign(press, {captor: element, wantsHold: true});
hooks.capturingElement = () => press?.captor;

function eventAt(kind, type, point, more = {}) {
    const {x, y} = point,
        isDown = /down$|move$/.test(type) && !!press;
    const pointer = {
        pointerId: point.isMouse ? 1 : 2,
        pointerType: point.isMouse ? 'mouse' : 'touch',
        isPrimary: true,
        pressure: isDown ? 0.5 : 0,
    };
    const init = {
        ...CANCELABLE,
        composed: true,
        view: window,
        which: 1,
        buttons: Number(isDown),
        clientX: x,
        clientY: y,
        screenX: x,
        screenY: y,
    };
    return trusted(
        new (eventType(kind))(type, {
            ...init,
            ...pointer,
            movementX: x - (press?.last.x ?? x),
            movementY: y - (press?.last.y ?? y),
            ...more,
        }),
        true,
    );
}

// These three are false if the page has prevented the default.
function firePointer(type, target, point, more) {
    return !isListenedFor([type]) || dispatch(target, eventAt('PointerEvent', type, point, more));
}

function fireMouse(type, target, point, more) {
    return (
        !isListenedFor([type]) ||
        !!css.closest(target, 'button:disabled') ||
        dispatch(target, eventAt('MouseEvent', type, point, more))
    );
}

function fireTouch(type, point) {
    const {x, y} = point,
        {target} = press;
    const touch = {
        identifier: 0,
        target,
        clientX: x,
        clientY: y,
        screenX: x,
        screenY: y,
        pageX: x + page.scrollX,
        pageY: y + page.scrollY,
        radiusX: 1,
        radiusY: 1,
        force: 1,
    };
    const touches = staticList(type === 'touchstart' || type === 'touchmove' ? [touch] : []);
    return (
        point.isMouse ||
        dispatch(
            target,
            eventAt('TouchEvent', type, point, {
                touches,
                targetTouches: touches,
                changedTouches: staticList([touch]),
            }),
        )
    );
}

function ancestorsOutside(element, other) {
    const all = [];
    for (
        ;
        element && element.nodeType === 1 && !tree.contains(element, other);
        element = tree.parent(element)
    )
        all.push(element);
    return all;
}

function hover(target, point) {
    const old = hovered && isConnected(hovered) ? hovered : null;
    hovered = target;
    if (old === target) return;
    for (const [family, fireOne] of [
        ['pointer', firePointer],
        ['mouse', fireMouse],
    ]) {
        if (old) fireOne(family + 'out', old, point, {relatedTarget: target});
        ancestorsOutside(old, target).forEach(each =>
            fireOne(family + 'leave', each, point, {bubbles: false, relatedTarget: target}),
        );
        fireOne(family + 'over', target, point, {relatedTarget: old});
        ancestorsOutside(target, old)
            .reverse()
            .forEach(each => fireOne(family + 'enter', each, point, {bubbles: false, relatedTarget: old}));
    }
}

function pressMouse(target, point) {
    hover(target, point);
    if (!point.isMouse) fireMouse('mousemove', target, point, {buttons: 0});
    const goesOn = fireMouse('mousedown', target, point, {detail: 1});
    const focusable = isConnected(target) ? css.closest(target, FOCUSABLE) : null;
    if (goesOn && focusable !== page.focused && !point.isDrag) giveFocus(focusable);
    return goesOn;
}

// The page has the finger from now on, and Placard scrolls nothing with it.
function hold() {
    if (!press.isHeld) tell(KIND.HOLD);
    press.isHeld = true;
}

function land(target, point) {
    press = {target, start: point, last: point, isMouseDown: point.isMouse};
    const own = press;
    own.wantsHold = !firePointer('pointerdown', target, point) || own.wantsHold;
    own.isPrevented = !fireTouch('touchstart', point);
    if (point.isMouse) own.wantsHold = !pressMouse(target, point) || own.wantsHold;
    if (own.isPrevented) hold();
}

function cancel(point) {
    if (!press.isCancelled)
        firePointer('pointercancel', press.captor ?? press.target, point, {cancelable: false});
    press.isCancelled = true;
}

// A page that knows only the mouse could not be dragged at all on a touch panel.
function mayDragAsMouse() {
    return (
        !press.isMouseDown &&
        !press.isCancelled &&
        !isListenedFor(['touchmove', 'pointermove']) &&
        isListenedFor(['mousedown']) &&
        ancestorsOutside(press.target, null).some(element => hasListener(element, 'mousedown'))
    );
}

function move(target, point, scrolls) {
    press.hasMoved ||= Math.hypot(point.x - press.start.x, point.y - press.start.y) > SLOP;
    if (press.hasMoved && !scrolls && mayDragAsMouse()) {
        press.isMouseDown = true;
        press.wantsHold = !pressMouse(press.target, {...press.start, isDrag: true});
    }
    if (press.wantsHold && press.hasMoved) hold();
    if (scrolls && !press.isHeld && !point.isMouse) cancel(point);
    if (!press.isCancelled)
        firePointer('pointermove', press.captor ?? (point.isMouse ? target : press.target), point);
    if (!fireTouch('touchmove', point)) hold();
    if (press.isMouseDown) fireMouse('mousemove', target, point);
    press.last = point;
}

function click(target, point) {
    const isSecond =
        now() - lastTap.at < DOUBLE_TAP_TIME &&
        Math.hypot(point.x - lastTap.x, point.y - lastTap.y) < DOUBLE_TAP_SLOP;
    const event = eventAt('PointerEvent', 'click', point, {detail: isSecond ? 2 : 1});
    const isActive = !!activeAround(target);
    lastTap = {x: point.x, y: point.y, at: isSecond ? -Infinity : now()};
    dispatchClick(target, event);
    if (isSecond) fireMouse('dblclick', target, point, {detail: 2});
    // Two such taps zoom.
    if (
        !isActive &&
        !wasHeard(event) &&
        !isListenedFor([
            'dblclick',
            'mousedown',
            'mouseup',
            'pointerdown',
            'pointerup',
            'touchstart',
            'touchend',
        ])
    )
        tell(KIND.ACTIVATE, [0]);
}

// A finger is wide, so Placard names a link that it has nearly hit. One that has a listener of its own comes first.
function meant(target, near) {
    const isTaken = near && ancestorsOutside(target, near).some(element => hasListener(element, 'click'));
    return near && !tree.contains(near, target) && !isTaken ? near : target;
}

function lift(target, near, point, isTap) {
    const own = press;
    if (!own.isCancelled)
        firePointer('pointerup', own.captor ?? (point.isMouse ? target : own.target), point);
    const clicks =
        fireTouch('touchend', point) && !own.isPrevented && (isTap || (own.isHeld && !own.hasMoved));
    target = clicks ? meant(target, near) : target;
    if (clicks && !own.isMouseDown) pressMouse(target, point);
    press = null;
    if (clicks || own.isMouseDown) fireMouse('mouseup', target, point, {detail: 1});
    if (clicks) click(target, point);
}

takers.POINTER = ([phase, targetNumber, nearNumber, x, y, isMouse, isTap, scrolls]) => {
    const target = tree.byNumber(targetNumber) ?? rootElement(),
        near = tree.byNumber(nearNumber),
        point = {x, y, isMouse};
    gesture.turn = page.turns;
    if (!target) return;
    if (phase === POINTER.KEY) dispatchClick(near ?? target, eventAt('PointerEvent', 'click', point));
    else if (phase === POINTER.DOWN) land(target, point);
    else if (press && phase === POINTER.MOVE) move(target, point, scrolls);
    else if (press && phase === POINTER.UP) lift(target, near, point, isTap);
    else if (press) cancel(point), fireTouch('touchcancel', point), (press = null);
};
