import { termsOf } from './terms';

const BY = { name: 'CC BY', url: 'https://licence.example/by' };
const ZERO = { name: 'CC0', url: 'https://licence.example/zero' };
const SITE = { licence: BY, acknowledgement: 'Ours.' };
const plain = { schema: 'archive', name: 'frames', features: {} };
const given = {
  schema: 'dr2',
  name: 'stars',
  features: { licence: ZERO, acknowledgement: 'Theirs.' },
};

it.each([
  ['no table', SITE, [], SITE],
  ['a table without terms', SITE, [plain], SITE],
  ['a table with terms', SITE, [given], { licence: ZERO, acknowledgement: 'Ours. Theirs.' }],
  ['two alike', {}, [given, { ...given, name: 'more' }], given.features],
  [
    'two licences',
    SITE,
    [plain, given],
    { licence: { name: 'frames: CC BY; dr2.stars: CC0' }, acknowledgement: 'Ours. Theirs.' },
  ],
  [
    'a licence of only one table',
    {},
    [plain, given],
    { licence: { name: 'dr2.stars: CC0' }, acknowledgement: 'Theirs.' },
  ],
])('gives the terms of %s', (_, site, tables, expected) => {
  expect(termsOf(site, tables)).toEqual(expected);
});
