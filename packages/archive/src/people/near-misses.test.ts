import { nearMisses } from './near-misses';

const nearMissOf = nearMisses(['P001N2', '2024A-017', '0104.A-0123(B)', '0042']);

it.each([
  ['p001n2', 'P001N2'],
  ['POO1N2', 'P001N2'],
  ['P001N2 ', 'P001N2'],
  ['2024A_17', '2024A-017'],
  ['104.A-0123B', '0104.A-0123(B)'],
  ['42', '0042'],
])('takes %s for %s', (typed, meant) => expect(nearMissOf(typed)).toBe(meant));

it.each(['P002N2', '2024B-017', '420'])("does not offer another team's program for %s", (typed) =>
  expect(nearMissOf(typed)).toBeUndefined(),
);
