// A grip that moves its row in a list, under a finger, a mouse or the arrow keys.
import {h} from './dom.js';
import {t} from './words.js';

const placeOf = row => [...row.parentNode.children].indexOf(row);
const middleOf = row => row.getBoundingClientRect().top + row.offsetHeight / 2;

// The neighbours move, since a row that left the list for a moment would lose the pointer.
function follow(row, y) {
    while (row.previousSibling && y < middleOf(row.previousSibling)) row.after(row.previousSibling);
    while (row.nextSibling && y > middleOf(row.nextSibling)) row.before(row.nextSibling);
    const edge = innerHeight / 8;
    scrollBy(0, y < edge ? -12 : y > innerHeight - edge ? 12 : 0);
}

function drag(event, move) {
    const handle = event.currentTarget;
    const row = handle.parentNode;
    const from = placeOf(row);
    handle.setPointerCapture(event.pointerId);
    row.classList.add('dragged');
    handle.onpointermove = ({clientY}) => follow(row, clientY);
    handle.onlostpointercapture = () => {
        handle.onpointermove = null;
        row.classList.remove('dragged');
        if (placeOf(row) !== from) move(from, placeOf(row));
    };
}

function step(event, move) {
    const row = event.currentTarget.parentNode;
    const from = placeOf(row);
    if (event.key === 'ArrowUp' && row.previousSibling) row.after(row.previousSibling);
    else if (event.key === 'ArrowDown' && row.nextSibling) row.before(row.nextSibling);
    else return;
    event.preventDefault();
    move(from, placeOf(row));
}

export function grip(name, move) {
    const listeners = {onpointerdown: event => drag(event, move), onkeydown: event => step(event, move)};
    return h(
        'button.grip',
        {'aria-label': t('Move %s: drag, or press the arrow keys', name), ...listeners},
        '≡',
    );
}
