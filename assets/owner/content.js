// The draft: its files, what `check` says of them, and their order.
import {button, h, openDialog, section, tell} from './dom.js';
import {entryFor, Playlist} from './playlist.js';
import {previewFile, thumbnailAddress} from './preview.js';
import {grip} from './reorder.js';
import {pathOf, read, request} from './server.js';
import {refresh, state, watch} from './state.js';
import {describeTiming, editTiming} from './timing.js';
import {dropZone} from './uploads.js';
import {formatSize, t, translate} from './words.js';

let draft, lists;
let saving = Promise.resolve();

const filesOf = (name = '') =>
    draft.files.filter(file => file.name === name || file.name.startsWith(`${name}/`));

// It changes whenever one of the files does.
const versionOf = name =>
    filesOf(name)
        .reduce((sum, file) => sum ^ BigInt(`0x${file.version}`), 0n)
        .toString(36);

async function readDraft() {
    await refresh();
    const version = state.draft;
    const [files, set] = await Promise.all([read('/files/'), read('/set')]);
    return {version, files, showable: set.showable, playlist: new Playlist(set)};
}

// What was read before the owner's latest move would take that back.
async function reload() {
    const turn = saving;
    const fresh = await readDraft();
    if (turn !== saving || lists.querySelector('.dragged')) return;
    draft = fresh;
    render();
}

function save() {
    const {playlist} = draft;
    // Keys may move a row faster than the playlist is read back.
    const turn = (saving = saving.catch(() => {}).then(() => playlist.save()));
    return turn.then(() => turn === saving && reload());
}

function move(from, to) {
    const {entries} = draft.playlist;
    entries.splice(to, 0, ...entries.splice(from, 1));
    save().catch(error => tell(error.message, true));
}

// New files join a playlist, unless one came with them.
async function addFiles(send) {
    const before = await readDraft();
    await send();
    draft = await readDraft();
    const {playlist} = draft;
    const own = ({files}) => files.find(file => file.name === playlist.file)?.version;
    const fresh = draft.showable.filter(name => !before.showable.includes(name) && !playlist.plays(name));
    if (!playlist.file || own(before) !== own(draft) || !fresh.length) return render();
    playlist.entries.push(...fresh.map(entryFor));
    await save();
}

function askToDelete(name) {
    const remove = async () => {
        const {playlist} = draft;
        await request('DELETE', pathOf('/files/', name));
        const isListed = playlist.file && playlist.plays(name);
        playlist.remove(entry => entry.name?.split('/')[0] === name);
        await (isListed ? save() : reload());
    };
    openDialog(name, h('p', t('Delete this from the draft?')), [t('Delete'), remove]);
}

// The screen draws one thing at a time, so only rows in sight ask for anything.
const onlooker = new IntersectionObserver(sightings => {
    for (const {target} of sightings.filter(sighting => sighting.isIntersecting)) {
        onlooker.unobserve(target);
        target.dispatchEvent(new Event('sight'));
    }
});

async function showFindings(name, place) {
    const MOST = 3;
    // What is no document, as a sheet or the playlist, is judged with the whole set.
    const subject = draft.showable.includes(name.split('/')[0]) ? name : '';
    const lines = await read(`${pathOf('/check/', subject)}?version=${state.draft}`).catch(error => [
        `${name}: error: ${error.message}`,
    ]);
    const isError = line => line.includes(': error: ');
    const own = lines.filter(line => line.startsWith(name));
    const found = [...own.filter(isError), ...own.filter(line => line.includes(': warning: '))];
    const plain = line =>
        line.replace(/^(.*?)(:\d+)?(:\d+)?: (error|warning): /, (_, file, row = '') =>
            file === name && !row ? '' : `${file}${row}: `,
        );
    const notes = found.map(line => h(isError(line) ? 'p.fault' : 'p.warning', translate(plain(line))));
    place.append(...notes.slice(0, MOST));
    if (notes.length > MOST)
        place.append(h('details.stack', h('summary', `+${notes.length - MOST}`), notes.slice(MOST)));
}

function thumbnail(name) {
    const picture = h('img', {src: thumbnailAddress(name, versionOf(name)), loading: 'lazy', alt: ''});
    return h(
        'button.thumbnail',
        {'aria-label': `${t('Preview')}: ${name}`, onclick: () => previewFile(name)},
        picture,
    );
}

function row({name, lead, detail, buttons, fault}) {
    const findings = h('div.findings', fault && h('p.fault', translate(fault)));
    const about = h('div.about', h('bdi', name), h('small', detail));
    const element = h(
        'li',
        {onsight: () => showFindings(name, findings)},
        lead,
        about,
        h('div.row', buttons),
        findings,
    );
    if (filesOf(name).length && !fault) onlooker.observe(element);
    return element;
}

const sizeOf = name => formatSize(filesOf(name).reduce((sum, file) => sum + file.size, 0));

function entryRow(entry) {
    const {playlist} = draft;
    const name = entry.name ?? entry.text;
    const isFile = filesOf(entry.name).length > 0;
    const takeOut = () => {
        playlist.remove(other => other === entry);
        return save();
    };
    return row({
        name,
        lead: [grip(name, move), isFile && thumbnail(name)],
        detail: (!entry.fault && describeTiming(entry)) || (isFile && sizeOf(name)),
        fault: entry.fault,
        buttons: [
            !entry.fault && button(t('When'), () => editTiming(entry, save)),
            playlist.file && button(t('Leave out'), takeOut),
            draft.showable.includes(name) && button(t('Delete'), () => askToDelete(name), '.danger'),
        ],
    });
}

function otherRow(name) {
    const isShowable = draft.showable.includes(name);
    const putIn = () => {
        draft.playlist.entries.push(entryFor(name));
        return save();
    };
    return row({
        name,
        lead: isShowable && thumbnail(name),
        detail: sizeOf(name),
        buttons: [
            isShowable && button(t('Play'), putIn),
            button(t('Delete'), () => askToDelete(name), '.danger'),
        ],
    });
}

function render() {
    const {playlist, files} = draft;
    const others = [...new Set(files.map(file => file.name.split('/')[0]))]
        .filter(name => !playlist.plays(name))
        .sort();
    const controls = () => [...lists.querySelectorAll('button')];
    const focus = controls().indexOf(document.activeElement);
    const hint = !playlist.file && h('small', t('Give them an order or times, and they play in turn.'));
    onlooker.disconnect();
    lists.replaceChildren(
        ...[
            playlist.entries.length &&
                section(t('Playlist'), hint, h('ol.items', playlist.entries.map(entryRow))),
            others.length && section(t('Other files'), h('ul.items', others.map(otherRow))),
            h('small', files.length ? t('%s free', formatSize(state.free)) : t('Nothing is here yet.')),
        ].filter(Boolean),
    );
    controls()[focus]?.focus();
}

export async function showContent(signal) {
    if (state.follow)
        return [
            section(
                t('Shared folder'),
                h('p', t('This screen shows a copy of %s. Change the files there.', state.follow.address)),
            ),
        ];
    lists = h('div.stack');
    await reload();
    // Another device may be editing the same draft.
    const isBusy = () => document.querySelector('dialog, .dragged, .drop .stack:not([hidden]) progress');
    let seen = state.draft;
    watch(() => {
        const isStale = state.draft === seen && seen !== draft.version;
        seen = state.draft;
        if (isStale && !isBusy()) {
            draft.version = seen;
            reload().catch(() => {});
        }
    }, signal);
    return [dropZone(addFiles, signal), lists];
}
