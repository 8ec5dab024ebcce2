// Takes files, folders and zips into the draft, one at a time.
import {h, tell} from './dom.js';
import {pathOf, upload} from './server.js';
import {formatSize, t} from './words.js';

const isLitter = name => /(^|\/)(\.|~\$|__MACOSX\/|Thumbs\.db$|desktop\.ini$)/i.test(name);

// They outlast the tab, since an upload goes on while the owner looks at another.
const bar = h('progress', {'aria-label': t('Upload')});
const doing = h('small');
const refusals = h('ul.stack');
let stopper;
const busy = h(
    'div.stack',
    {hidden: true},
    bar,
    doing,
    h('button', {onclick: () => stopper.abort()}, t('Cancel')),
);
let queue = Promise.resolve();

addEventListener('beforeunload', event => busy.hidden || event.preventDefault());

async function filesUnder(entry) {
    if (entry.isFile)
        return [
            [entry.fullPath.slice(1), await new Promise((resolve, reject) => entry.file(resolve, reject))],
        ];
    const reader = entry.createReader();
    const found = [];
    // A folder is read in batches, until one is empty.
    for (
        let batch;
        (batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject))).length;

    )
        for (const inner of batch) found.push(...(await filesUnder(inner)));
    return found;
}

async function send(files) {
    stopper = new AbortController();
    bar.max = files.reduce((sum, [, file]) => sum + file.size, 1);
    busy.hidden = false;
    refusals.replaceChildren();
    let sent = 0;
    for (const [name, file] of files) {
        const progress = bytes => {
            bar.value = sent + bytes;
            doing.textContent = `${name} · ${formatSize(bar.value)} / ${formatSize(bar.max)}`;
        };
        const [method, path] = /^[^/]*\.zip$/i.test(name)
            ? ['POST', '/zip']
            : ['PUT', pathOf('/files/', name)];
        progress(0);
        await upload(method, path, file, progress, stopper.signal).catch(error =>
            refusals.append(h('li.fault', {role: 'alert'}, `${name}: ${error.message}`)),
        );
        if (stopper.signal.aborted) break;
        sent += file.size;
    }
    busy.hidden = true;
}

// `around` is given the upload to run, so that it can look at the draft before and after.
export function dropZone(around, signal) {
    const take = files => {
        const wanted = files.filter(([name]) => !isLitter(name));
        queue = queue.then(() => around(() => send(wanted))).catch(error => tell(error.message, true));
    };
    const chooser = (label, attributes, kind) => {
        const onchange = () => {
            take([...input.files].map(file => [file.webkitRelativePath || file.name, file]));
            input.value = '';
        };
        const input = h('input', {type: 'file', hidden: true, onchange, ...attributes});
        return [input, h(`button${kind}`, {onclick: () => input.click()}, label)];
    };
    const hover = event => {
        event.preventDefault();
        document.body.classList.toggle('dropping', event.type === 'dragover');
    };
    const drop = async ({dataTransfer}) => {
        const entries = [...dataTransfer.items].map(thing => thing.webkitGetAsEntry()).filter(Boolean);
        const loose = [...dataTransfer.files].map(file => [file.name, file]);
        take(entries.length ? (await Promise.all(entries.map(filesUnder))).flat() : loose);
    };
    for (const type of ['dragover', 'dragleave', 'drop']) addEventListener(type, hover, {signal});
    addEventListener('drop', drop, {signal});
    return h(
        'section.drop',
        h('p', t('Drop files, folders or a zip here.')),
        h(
            'div.row',
            chooser(t('Add files'), {multiple: true}, '.first'),
            chooser(t('Add a folder'), {webkitdirectory: true}, ''),
        ),
        busy,
        refusals,
    );
}
