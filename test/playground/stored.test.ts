/** What users have stored must open for ever. Never change the texts of a released version here. */
import { deflateSync } from 'node:zlib';
import test from 'ava';
import { listDrafts, saveDraft } from '../../src/playground/stored/drafts.js';
import { fragmentOf, LinkError, readFragment } from '../../src/playground/stored/link.js';
import { DOCUMENT, DRAFTS, LINKS } from './versions.js';

function storageWith(entries = {}) {
  const items = new Map(Object.entries(entries));
  return {
    get length() {
      return items.size;
    },
    key: (index) => [...items.keys()][index],
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
  };
}

test('a link and a draft of every version open whole', async (t) => {
  for (const fragment of Object.values(LINKS))
    t.deepEqual(await readFragment(fragment), { document: DOCUMENT, cycle: 12 });
  for (const stored of Object.values(DRAFTS))
    t.deepEqual(listDrafts(storageWith(stored))[0].document, DOCUMENT);
});

test('what is written today is of a version that is kept above', async (t) => {
  const fragment = await fragmentOf({ document: DOCUMENT, cycle: 12 });
  t.true(fragment.split('.')[0] in LINKS);
  t.deepEqual(await readFragment(fragment), { document: DOCUMENT, cycle: 12 });
  const storage = storageWith();
  t.true(`v${JSON.parse(storage.getItem(saveDraft(storage, DOCUMENT).key)).version}` in DRAFTS);
});

test('a link that is cut or changed anywhere is refused, or else reads the same', async (t) => {
  const link = LINKS.v1;
  for (let at = 0; at < link.length; at++) {
    await t.throwsAsync(readFragment(link.slice(0, at)), { instanceOf: LinkError });
    const changed = link.slice(0, at) + (link[at] === 'A' ? 'g' : 'A') + link.slice(at + 1);
    const run = await readFragment(changed).catch((error) => t.true(error instanceof LinkError) && undefined);
    if (run) t.deepEqual(run, { document: DOCUMENT, cycle: 12 });
  }
});

test('a link that is too large, too new or of the wrong shape says so', async (t) => {
  const packed = (value) => `v1.${deflateSync(JSON.stringify(value)).toString('base64url')}`;
  const refusals = [
    [packed({ ...DOCUMENT, cycle: 0, text: ' '.repeat(20 << 20) }), /more than the playground takes/],
    [`v1.${'A'.repeat(100_000)}`, /more than the playground takes/],
    ['v2.anything', /newer playground/],
    [packed({ ...DOCUMENT, cycle: -1 }), /damaged/],
    [packed({ ...DOCUMENT, cycle: 0, text: {} }), /damaged/],
    [packed(null), /damaged/],
  ];
  for (const [fragment, message] of refusals) await t.throwsAsync(readFragment(fragment), { message });
  const document = { ...DOCUMENT, text: ' '.repeat(2 << 20) };
  await t.throwsAsync(fragmentOf({ document, cycle: 0 }), { message: /too large for a link/ });
});

test("two tabs that edit one draft keep both texts, and a newer version's draft is left alone", (t) => {
  const storage = storageWith({ 'pendulum-r/draft/new': '{"version":99}', 'pendulum-r/draft/bad': '{' });
  const first = saveDraft(storage, DOCUMENT);
  saveDraft(storage, { ...DOCUMENT, text: 'one' }, first);
  saveDraft(storage, { ...DOCUMENT, text: 'other' }, first);
  t.deepEqual(
    listDrafts(storage)
      .map(({ document }) => document.text)
      .sort(),
    ['one', 'other'],
  );
  t.is(storage.getItem('pendulum-r/draft/new'), '{"version":99}');
});
