// What the screen shows now, its faults, and the alert.
import {button, field, fill, form, h, section, showPicture, tell} from './dom.js';
import {command, quoted, request} from './server.js';
import {state, watch} from './state.js';
import {t, translate} from './words.js';

async function bringBack() {
    await command('undo');
    tell(t('The version before is back.'));
}

function findings({faults, source, display}) {
    return [
        faults.map(fault => h('li.fault', translate(fault))),
        source === 'stick' && h('li.warning', t('A stick is plugged in, so its files show.')),
        display === 'off' && h('li.warning', t('The screen is dark.')),
        !faults.length && h('li', t('Nothing is wrong.')),
    ];
}

export async function showScreen(signal) {
    const display = h('div.display', t('Loading…'));
    const health = h('ul.stack');
    const standing = h('div.stack');
    const undo = button(t('Bring back the version before'), bringBack);
    let isAsking = false;
    watch(async () => {
        const screen = state.screen;
        fill(health, screen ? findings(screen) : h('li.fault', t('The screen does not answer.')));
        fill(
            standing,
            screen?.alert && [
                h('p.fault', screen.alert),
                button(t('Lift the alert'), () => command('alert off')),
            ],
        );
        undo.hidden = !state.previous || Boolean(state.follow);
        if (isAsking) return;
        isAsking = true;
        await showPicture(display, request('GET', '/screen'));
        isAsking = false;
    }, signal);
    const alert = form(
        ({text}, fields) => command(`alert ${quoted(text)}`).then(() => fields.reset()),
        field(t('Text that covers the screen'), {name: 'text', required: true, maxlength: 300}),
        h('button.danger', t('Send the alert')),
    );
    const steps = h(
        'div.row',
        button(t('Previous'), () => command('previous')),
        button(t('Next'), () => command('next')),
        undo,
    );
    return [
        h(
            'div.beside',
            section(t('On the screen now'), display, steps),
            h('div.stack', section(t('State'), health), section(t('Alert'), standing, alert)),
        ),
    ];
}
