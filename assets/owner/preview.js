// Pictures of the draft, which Placard draws.
import {button, field, h, openDialog, showPicture} from './dom.js';
import {pathOf, request} from './server.js';
import {state} from './state.js';
import {t} from './words.js';

const screenSize = () => (state.screen?.size ?? '1280x720').split('x').map(Number);

// The page is laid out as on the screen, and drawn at a quarter of that.
export function thumbnailAddress(name, version) {
    const size = screenSize()
        .map(side => Math.max(64, Math.round(side / 4)))
        .join('x');
    return `${pathOf('/preview/', name)}?${new URLSearchParams({size, zoom: 0.25, version})}`;
}

function preview(title, path, query, fields) {
    const display = h('div.display', t('Loading…'));
    let turns = 0;
    let drawing = Promise.resolve();
    const draw = turn => {
        turns = turn;
        const wanted = new URLSearchParams({size: screenSize().join('x'), turns, ...query()});
        return (drawing = drawing.then(() => showPicture(display, request('GET', `${path}?${wanted}`))));
    };
    const steps = [
        button(t('Previous'), () => draw(Math.max(0, turns - 1))),
        button(t('Next'), () => draw(turns + 1)),
    ];
    openDialog(title, [display, h('div.row', {onchange: () => draw(0)}, fields, steps)]);
    return draw(0);
}

export const previewFile = name => preview(name, pathOf('/preview/', name), () => ({version: state.draft}));

export function previewSet() {
    const when = field(t('At another date and time'), {type: 'datetime-local'});
    const query = () => ({clock: when.control.value, sign: state.screen?.is_out_of_reach ? 'on' : ''});
    return preview(t('Preview'), '/preview/', query, when);
}
