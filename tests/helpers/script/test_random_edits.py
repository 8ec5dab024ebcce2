"""Whatever a script does to its DOM, the screen shows that DOM."""

import pytest

SCRIPT = """<style>.row { display: flex } .gone { display: none }</style><div id=root></div><script>
let seed = %d, count = 0;
const random = most => (seed = seed * 48271 %% 2147483647) %% most, kept = [];
const any = () => { const all = [...root.querySelectorAll('*'), ...kept]; return all[random(all.length)] ; };
const word = () => `w${++count}`;
const steps = [
    it => it.append(word()), it => it.insertAdjacentHTML('afterbegin', `<div>${word()}<b>${word()}</b></div>`),
    it => it.append(document.createElement('span')), it => it.prepend(any()), it => it.after(any().cloneNode(random(9) == 0)),
    it => (it.remove(), kept.push(it) > 5 && kept.shift()), it => it.textContent = word(), it => it.innerHTML += '',
    it => it.classList.toggle(['gone', 'row'][random(2)]), it => it.removeAttribute('class'),
    it => it.offsetWidth, it => it.normalize(),
    it => it.lastChild?.nodeType == 3 && (it.lastChild.data = word()), () => Array.from({length: 300}, () => new Text('garbage')),
];
setInterval(() => {
    for (let i = 0; i < 8; i++) {
        try { i ? steps[random(steps.length)](any()) : steps[1](root) }
        catch (error) { if (error.name != 'HierarchyRequestError') throw error }
    }
}, 100);
onkeydown = () => {
    const copy = document.body.cloneNode(true);
    copy.querySelectorAll('.gone, script').forEach(each => each.remove());
    document.body.replaceChildren(copy.textContent);
};</script>"""


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_screen_follows_random_changes(placard, seed):
    session = placard.browse(placard.write("a.html", SCRIPT % seed))
    screen = session.screen("wait 30000")
    assert (screen == session.screen("repaint")).all()
    shown = "".join(session.do("text").split())
    assert shown and shown == "".join(session.do("key down", "text").split())
    assert not session.messages()
