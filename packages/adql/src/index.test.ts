import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createContext, runInContext } from 'node:vm';

it("the built package runs with nothing but the language's own globals, as in a browser", () => {
  const context = createContext({});
  const modules = new Map<string, object>();
  const load = (path: string) => {
    if (modules.has(path)) return modules.get(path);
    const exports = {};
    modules.set(path, exports);
    const define = runInContext(
      `(function (exports, require) {${readFileSync(`${path}.js`, 'utf8')}\n})`,
      context,
    );
    define(exports, (name: string) => load(join(dirname(path), name)));
    return exports;
  };

  const { translate } = load(join(__dirname, '../dist/index')) as typeof import('./index');
  const catalog = {
    tables: [
      { schema: 'sky', name: 'stars', columns: [{ name: 'dec', type: 'double', unit: 'deg' }] },
    ],
  } as const;
  expect(translate('SELECT AVG(dec) FROM stars', catalog).columns).toMatchObject([
    { name: 'avg(dec)', unit: 'deg' },
  ]);
  expect(() => translate('SELECT AVG(de) FROM stars', catalog)).toThrow(
    'Unknown column "de" in sky.stars (line 1, column 12). Did you mean "dec"?',
  );
});
