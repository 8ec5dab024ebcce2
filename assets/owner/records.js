// What visitors have entered in forms.
import {h, item, section} from './dom.js';
import {pathOf, read} from './server.js';
import {formatSize, formatTime, t} from './words.js';

export async function showRecords() {
    const rows = (await read('/records/')).map(({name, size, changed}) => {
        const link = h('a.button', {href: pathOf('/records/', name), download: name}, t('Download'));
        return item(name, `${formatTime(changed)} · ${formatSize(size)}`, link);
    });
    return [
        section(
            t('What visitors have entered'),
            rows.length ? h('ul.items', rows) : h('p', t('Nothing is here yet.')),
        ),
    ];
}
