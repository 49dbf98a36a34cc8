import { settleInheritance } from './inheritance';

const client = { query: async () => ({ rows: [] }) };
const recipe = { stated: { examples: [] }, unstated: {} };
const features = {
  files: { column: 'filehand', root: '/frames' },
  embargo: { date: 'date_obs', months: 18 },
  licence: { name: 'CC0' },
};

async function settle(description: string, kind: string, descriptor = {}) {
  const replaced = { schema: 'archive', name: 'frames', description, features };
  const { revision, earlier } = await settleInheritance(client, replaced, recipe, {
    rows: { kind },
    descriptor,
  });
  return [revision.descriptor, earlier.stated];
}

const SAMPLE = "Synthetic. Part of Almagest's sample.";

it("drops all of the sample's but its embargo from files that replace it, unless it is stated anew", async () => {
  const licence = { name: 'MIT' };
  expect(await settle(SAMPLE, 'load', { licence })).toEqual([{ files: null, licence }, {}]);
});

it("drops nothing from an operator's own table, or from the sample when rows are added", async () => {
  expect(await settle('Our frames', 'load')).toEqual([{}, recipe.stated]);
  expect(await settle(SAMPLE, 'add')).toEqual([{}, recipe.stated]);
});
