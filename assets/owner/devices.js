// The devices that may use this page.
import {button, fill, h, item, openDialog, section} from './dom.js';
import {read, request} from './server.js';
import {formatTime, t} from './words.js';

// Browsers also name those that they descend from, so the order counts.
function nameOf(agent) {
    const first = words => words.find(word => agent.includes(word));
    const system = first(['iPhone', 'iPad', 'Android', 'Windows', 'Mac', 'Linux']);
    const browser = first(['Edg', 'Firefox', 'Chrome', 'Safari'])?.replace('Edg', 'Edge');
    return [system, browser].filter(Boolean).join(' · ') || agent || '?';
}

async function invite() {
    const {address, code, picture} = await (await request('POST', '/devices/')).json();
    openDialog(t('Invite a device'), [
        h('img.qr', {src: picture, alt: address}),
        h('p', t('Scan this, or open %s and type', new URL(address).origin)),
        h('p.code', code),
    ]);
}

export async function devicesSection() {
    const list = h('ul.items');
    const row = ({id, agent, paired, is_this}) => {
        const remove = () => request('DELETE', `/devices/${id}`).then(reload);
        const ask = () =>
            openDialog(nameOf(agent), h('p', t('It will need a new code to come back.')), [
                t('Unpair'),
                remove,
            ]);
        return item(
            nameOf(agent),
            is_this ? t('This device') : formatTime(paired),
            button(t('Unpair'), ask, '.danger'),
        );
    };
    const reload = async () => fill(list, (await read('/devices/')).map(row));
    await reload();
    return section(t('Paired devices'), list, button(t('Invite a device'), invite));
}
