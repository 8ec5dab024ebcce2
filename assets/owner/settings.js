// The settings that a set may change. They are lines of the draft's placard.conf, whose other lines stay.
import {devicesSection} from './devices.js';
import {attempt, h, section} from './dom.js';
import {followSection} from './follow.js';
import {read, request, writeLines} from './server.js';
import {state} from './state.js';
import {systemSection} from './system.js';
import {t, translate} from './words.js';

let saving = Promise.resolve();

// A file may say `key F1 = next` or `key = F1=next`. Undefined if the line is of another setting.
function valueIn(line, name) {
    const [, key = '', value] = line.match(/^([\w-]+)\s*[=:]?\s*(.*?)(\s+#.*)?$/) ?? [];
    return key.toLowerCase().replaceAll('_', '-') === name ? value : undefined;
}

async function store(name, values) {
    for (const value of values) await request('POST', '/settings', `${name} ${value}`);
    const {file, lines} = (await read('/set')).settings;
    const isOther = line => valueIn(line, name) === undefined;
    const place = lines.every(isOther) ? lines.length : lines.findIndex(line => !isOther(line));
    const comment = lines[place]?.match(/\s+#.*/)?.[0] ?? '';
    const own = values.map((value, index) => `${name} = ${value}${index ? '' : comment}`);
    await writeLines(file || 'placard.conf', lines.filter(isOther).toSpliced(place, 0, ...own));
}

function controlFor({name, takes, initial}, values) {
    if (values.length > 1 || ['hours', 'brightness', 'key'].includes(name))
        return h(
            'textarea',
            {name, rows: Math.max(1, values.length), placeholder: takes, dir: 'ltr'},
            values.join('\n'),
        );
    if (!takes.includes('|'))
        return h('input', {name, value: values[0], placeholder: initial || takes, dir: 'ltr'});
    const choices = new Set(['', ...takes.split('|'), ...values]);
    return h(
        'select',
        {name},
        [...choices].map(value =>
            h('option', {value, selected: value === values[0]}, value || t('As the screen has it')),
        ),
    );
}

function settingField(setting, lines) {
    const control = controlFor(setting, lines.map(line => valueIn(line, setting.name)).filter(Boolean));
    const refusal = h('p.fault', {role: 'alert', hidden: true});
    const change = async () => {
        const values = control.value
            .split('\n')
            .map(value => value.trim())
            .filter(Boolean);
        refusal.textContent = await store(setting.name, values).then(
            () => '',
            error => error.message,
        );
        refusal.hidden = !refusal.textContent;
    };
    control.onchange = () => (saving = saving.then(() => attempt(control, change)));
    return h('label', setting.name, h('small', translate(setting.help)), control, refusal);
}

export async function showSettings(signal) {
    const [settings, set, devices] = await Promise.all([read('/settings'), read('/set'), devicesSection()]);
    const fields = h(
        'div.settings',
        settings.map(setting => settingField(setting, set.settings.lines)),
    );
    return [
        h('div.beside', followSection(signal), devices),
        ...(state.follow ? [] : [section(t('Settings'), fields)]),
        ...[systemSection(signal)].filter(Boolean),
    ];
}
