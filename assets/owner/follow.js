// Sets up a shared folder, of which the screen then shows a copy.
import {button, field, fill, form, h, section} from './dom.js';
import {request} from './server.js';
import {state, watch} from './state.js';
import {t, translate} from './words.js';

// People copy \\computer\share from Windows, and https://… from Nextcloud.
function addressOf({folder, user, password}) {
    const written = folder.trim().replaceAll('\\', '/');
    const address = written.replace(/^\/\//, 'smb://').replace(/^http/i, 'dav');
    const login = user && `${encodeURIComponent(user)}:${encodeURIComponent(password)}@`;
    return address.replace('://', () => `://${login}`);
}

export function followSection(signal) {
    const standing = h('div.stack');
    const setUp = form(
        values => request('PUT', '/follow', addressOf(values)),
        h('small', t('The screen can show a copy of a Windows share or a Nextcloud folder.')),
        field(t('Address'), {
            name: 'folder',
            required: true,
            placeholder: '\\\\office-pc\\signs',
            dir: 'ltr',
            autocapitalize: 'none',
        }),
        h(
            'div.row',
            field(t('Name'), {name: 'user', autocomplete: 'off', autocapitalize: 'none'}),
            field(t('Password'), {name: 'password', type: 'password', autocomplete: 'new-password'}),
        ),
        h('button', t('Follow')),
    );
    watch(() => {
        const {follow} = state;
        setUp.hidden = Boolean(follow && (follow.is_fixed || !follow.trouble));
        standing.hidden = !follow;
        fill(
            standing,
            follow && [
                h('p', t('This screen shows a copy of %s. Change the files there.', follow.address)),
                follow.trouble && h('p.fault', translate(follow.trouble)),
                !follow.is_fixed && button(t('Stop following'), () => request('PUT', '/follow', '')),
            ],
        );
    }, signal);
    return section(t('Shared folder'), standing, setUp);
}
