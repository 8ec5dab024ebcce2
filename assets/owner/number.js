// The queue's number, and the other values that templates can show.
import {button, field, fill, form, h, item, section} from './dom.js';
import {command, quoted} from './server.js';
import {state, watch} from './state.js';
import {t} from './words.js';

export async function showNumber(signal) {
    const number = h('output.number');
    const values = h('ul.items');
    const forget = name => button(t('Delete'), () => command(`set ${quoted(name)}`), '.danger');
    watch(() => {
        const others = Object.entries(state.values ?? {}).filter(
            ([name, value]) => name !== 'number' && value,
        );
        fill(number, state.values?.number || '0');
        fill(
            values,
            others.map(([name, value]) => item(name, value, forget(name))),
        );
    }, signal);
    const caller = h(
        'section',
        number,
        button(t('Call the next number'), () => command('add number 1'), '.first.large'),
        h(
            'div.row',
            button(t('Previous'), () => command('add number -1')),
            button(t('Start again'), () => command('set number 0')),
        ),
    );
    const setter = form(
        ({name, value}, fields) => command(`set ${quoted(`${name} ${value}`)}`).then(() => fields.reset()),
        h(
            'div.row',
            field(t('Name'), {
                name: 'name',
                required: true,
                pattern: '\\S+',
                placeholder: 'message',
                autocapitalize: 'none',
            }),
            field(t('Value'), {name: 'value'}),
            h('button', t('Save')),
        ),
    );
    return [h('div.beside', caller, section(t('Values that pages can show'), values, setter))];
}
