// The other screens at the same broker.
import {button, field, fill, form, h, item, section} from './dom.js';
import {pathOf, read, request} from './server.js';
import {t, translate} from './words.js';

function screenRow({name, group, online, title, location, alert, faults = []}) {
    const row = item(group ? `${name} · ${group}` : name, online ? title || location : '');
    const troubles = [!online && t('The screen does not answer.'), alert, ...faults.map(translate)].filter(
        Boolean,
    );
    row.append(
        h(
            'div.findings',
            troubles.map(trouble => h('p.fault', trouble)),
        ),
    );
    return row;
}

function sender(screens) {
    const targets = new Set([
        'all',
        ...screens.map(screen => screen.group),
        ...screens.map(screen => screen.name),
    ]);
    const answers = h('output', {style: 'white-space: pre-wrap'});
    const send = async ({target, order, text}) => {
        const line = order === 'alert' ? `alert ${text}` : order;
        const answer = request('POST', pathOf('/fleet/', target), line).then(response => response.text());
        fill(answers, await answer.catch(error => error.message));
    };
    const order = (label, value) =>
        h('button', {name: 'order', value, formnovalidate: value !== 'alert'}, label);
    return form(
        send,
        h(
            'label',
            t('To'),
            h(
                'select',
                {name: 'target'},
                [...targets].filter(Boolean).map(target => h('option', target)),
            ),
        ),
        field(t('Text that covers the screen'), {name: 'text', required: true}),
        h(
            'div.row',
            order(t('Send the alert'), 'alert'),
            order(t('Lift the alert'), 'alert off'),
            order(t('Look for new content'), 'refresh'),
        ),
        answers,
    );
}

export async function showFleet() {
    const {screens, fault, zip} = await read('/fleet/');
    const line = path => `home = ${location.origin}${path}`;
    const address = h('code', {dir: 'ltr'}, line(zip));
    const renew = async () => {
        await request('DELETE', '/content.zip');
        fill(address, line((await read('/fleet/')).zip));
    };
    return [
        h(
            'div.beside',
            section(t('Fleet'), fault && h('p.fault', fault), h('ul.items', screens.map(screenRow))),
            h(
                'div.stack',
                section(t('Alert'), sender(screens)),
                section(
                    t('Content'),
                    h(
                        'small',
                        t('With this line in placard.conf, another screen shows what is published here.'),
                    ),
                    address,
                    button(t('Change the address'), renew),
                ),
            ),
        ),
    ];
}
