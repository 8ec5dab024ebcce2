// Updating and restarting, where Placard's image runs the screen.
import {attempt, button, h, openDialog, section, tell} from './dom.js';
import {command, upload} from './server.js';
import {state, watch} from './state.js';
import {t, translate} from './words.js';

export function systemSection(signal) {
    if (typeof state.screen?.update !== 'string') return undefined;
    const outcome = h('p', {role: 'status'});
    const bar = h('progress', {hidden: true, 'aria-label': t('Upload')});
    const install = async file => {
        Object.assign(bar, {max: file.size, value: 0, hidden: false});
        const sending = upload(
            'PUT',
            '/update',
            file,
            bytes => (bar.value = bytes),
            new AbortController().signal,
        );
        await sending.finally(() => (bar.hidden = true));
        await command('update');
        tell(t('An update is being installed. The screen will restart.'));
    };
    const onchange = () => attempt(choose, () => install(input.files[0])).then(() => (input.value = ''));
    const input = h('input', {type: 'file', accept: '.raucb', hidden: true, onchange});
    const choose = h('button', {onclick: () => input.click()}, t('Install an update'));
    const restart = () => openDialog(t('Restart'), [], [t('Restart'), () => command('reboot')]);
    watch(() => {
        const {version, update} = state.screen ?? {};
        outcome.textContent = [version && `Placard ${version}`, update && translate(update)]
            .filter(Boolean)
            .join(' · ');
    }, signal);
    return section(t('Update'), outcome, bar, h('div.row', input, choose, button(t('Restart'), restart)));
}
