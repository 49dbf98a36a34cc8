import { createRegistry, listFunctions, translate } from '../index';

const catalog = {
  tables: [{ schema: 'sky', name: 'stars', columns: [{ name: 'mag', type: 'float' }] }],
} as const;

const FLUX = {
  name: 'my_flux',
  summary: 'The flux of a magnitude.',
  parameters: [{ name: 'mag', type: 'double' }],
  returns: 'double',
  toSql: ([mag]) => `power(10, -0.4 * ${mag})`,
} as const;

describe('a registry with a custom function', () => {
  const registry = createRegistry([FLUX]);

  it.each([false, true])('translates it beside the built-in ones, with strict %s', (strict) => {
    const { sql, columns } = translate('select abs(MY_FLUX(mag)) from stars', catalog, {
      registry,
      strict,
    });
    expect(sql).toContain('(abs((power(10, -0.4 * (t1."mag"::float8)))))');
    expect(columns).toMatchObject([{ type: 'double' }]);
  });

  it('lets a query group by it', () => {
    const grouped = (key: string) => () =>
      translate(`select my_flux(mag) from stars group by ${key}`, catalog, { registry });
    expect(grouped('my_flux(mag)')).not.toThrow();
    expect(grouped('abs(mag)')).toThrow('"mag" has many values in each group');
  });

  it.each([
    ['my_flux(1, 2)', 'Write my_flux(mag).'],
    ['my_flux(point(1, 2))', 'my_flux cannot take a point here'],
    ['my_flix(mag)', 'Did you mean "my_flux"?'],
  ])('explains %s', (call, message) => {
    expect(() => translate(`select ${call} from stars`, catalog, { registry })).toThrow(message);
  });

  it('lists it after the built-in ones', () => {
    expect(registry.list()).toEqual([
      ...listFunctions(),
      expect.objectContaining({ forms: ['my_flux(mag)'], summary: FLUX.summary }),
    ]);
  });

  it('leaves the default registry without it', () => {
    expect(() => translate('select my_flux(mag) from stars', catalog)).toThrow('Unknown function');
  });
});

it.each([
  ['sqrt', 'There is a function named sqrt already'],
  ['my flux', 'unlike "my flux"'],
])('a custom function cannot be named %s', (name, message) => {
  expect(() => createRegistry([{ ...FLUX, name }])).toThrow(message);
});
