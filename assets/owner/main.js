// The owner's page: its tabs, and the bar that publishes.
import {showContent} from './content.js';
import {button, fill, h, tell} from './dom.js';
import {showFleet} from './fleet.js';
import {showNumber} from './number.js';
import {previewSet} from './preview.js';
import {showRecords} from './records.js';
import {showScreen} from './screen.js';
import {command} from './server.js';
import {showSettings} from './settings.js';
import {keepRefreshing, state, watch} from './state.js';
import {t} from './words.js';

// Each `show` gets a signal that fires when the tab is left, and returns the tab's sections.
const tabs = [
    {id: 'screen', label: t('Screen'), show: showScreen},
    {id: 'content', label: t('Content'), show: showContent},
    {id: 'number', label: t('Number'), show: showNumber},
    {id: 'records', label: t('Records'), show: showRecords},
    {id: 'settings', label: t('Settings'), show: showSettings},
    {id: 'fleet', label: t('Fleet'), show: showFleet, needs: 'has_fleet'},
];
let stay = new AbortController();

async function openTab() {
    const offered = tabs.filter(tab => !tab.needs || state[tab.needs]);
    const open = offered.find(tab => `#${tab.id}` === location.hash) ?? tabs[state.published ? 0 : 1];
    const link = tab => h('a', {href: `#${tab.id}`, 'aria-current': tab === open && 'page'}, tab.label);
    const links = document.querySelector('nav');
    const hadFocus = links.contains(document.activeElement);
    fill(links, offered.map(link));
    if (hadFocus) links.querySelector('[aria-current]').focus();
    stay.abort();
    const {signal} = (stay = new AbortController());
    const sections = await open.show(signal).catch(error => [h('p.fault', error.message)]);
    if (!signal.aborted) document.querySelector('main').replaceChildren(...sections);
}

async function publish() {
    await command('publish');
    tell(
        state.screen?.source === 'stick'
            ? t('Published. It shows when the stick is taken out.')
            : t('Published.'),
    );
}

function showState() {
    const offline = document.getElementById('offline');
    offline.hidden = !state.trouble;
    fill(offline, state.trouble);
    document.title = document.querySelector('h1').textContent = state.screen?.name || 'Placard';
    document.querySelector('footer').hidden = !state.has_changes || Boolean(state.follow);
}

fill(
    document.querySelector('footer'),
    h('p', t('The draft differs from the screen.')),
    button(t('Preview'), previewSet),
    button(t('Publish'), publish, '.first'),
);
await keepRefreshing();
watch(showState);
addEventListener('hashchange', openTab);
openTab();
