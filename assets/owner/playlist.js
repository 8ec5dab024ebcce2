// The draft's playlist. A line that is not edited is written back as it was, and a comment moves with the line below it.
import {writeLines} from './server.js';

const needsQuotes = name => !/^[\w-]+\.\w+$/.test(name) && !/^https?:\/\//.test(name);

// A line that starts with # would be a comment.
export const nameInLine = name => (needsQuotes(name) ? `"${name.startsWith('#') ? './' : ''}${name}"` : name);

export const entryFor = name => ({
    name,
    text: nameInLine(name),
    comments: [],
    rules: [],
    timing: '',
    caption: '',
});

// From `placard dump set`. Without a playlist, it holds what the screen would show by itself.
export class Playlist {
    heading = [];
    ending = [];
    entries = [];

    constructor({playlist, showable}) {
        this.file = playlist.file;
        for (const line of playlist.lines) {
            if (line.name === undefined && !line.fault) this.ending.push(line.text);
            else this.entries.push({...line, comments: this.ending.splice(0)});
        }
        // What stands above the first line speaks of the whole file, but for a player's note of its length.
        const above = this.entries[0]?.comments ?? this.ending;
        this.heading = above.splice(0, above.length - Number(above.at(-1)?.startsWith('#EXTINF') ?? false));
        if (!this.file) this.entries = showable.map(entryFor);
    }

    // `name` is at the top of the draft.
    plays(name) {
        return this.entries.some(entry => entry.name?.split('/')[0] === name);
    }

    remove(isGone) {
        this.ending.unshift(...this.entries.filter(isGone).flatMap(entry => entry.comments));
        this.entries = this.entries.filter(entry => !isGone(entry));
    }

    save() {
        const lines = this.entries.flatMap(entry => [...entry.comments, entry.text]);
        return writeLines(this.file || 'playlist.txt', [...this.heading, ...lines, ...this.ending]);
    }
}
