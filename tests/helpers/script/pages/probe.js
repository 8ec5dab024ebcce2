// Shows what each function gives, on a line of its own, once all have run in turn.
async function probe(...functions) {
    const lines = [];
    for (const each of functions) {
        let result;
        try {
            result = JSON.stringify(await each());
        } catch (error) {
            result = `throws ${error.name}`;
        }
        lines.push(
            `${String(each)
                .replace(/^(async )?\(\) => /, '')
                .replace(/\s+/g, ' ')
                .slice(0, 70)} → ${result}`,
        );
    }
    const shown = document.createElement('pre');
    shown.textContent = lines.join('\n');
    document.body.replaceChildren(shown);
}

const $ = selector => document.querySelector(selector);
const made = markup => Object.assign(document.createElement('div'), {innerHTML: markup});
const sleep = time => new Promise(done => setTimeout(done, time));
const next = (target, type) => new Promise(done => target.addEventListener(type, done, {once: true}));
