import { tabSeparated } from './clipboard';
import { numberList, scopesOf, usualScope, type Screen } from './scopes';

const SORTED: Screen = {
  rowCount: 4,
  ordered: [3, 1, 0, 2],
  listed: [3, 0],
  selected: new Set([0, 1]),
  isSorted: true,
};

function choices(changes: Partial<Screen>) {
  const scopes = scopesOf({ ...SORTED, ...changes });
  return {
    usual: usualScope(scopes)?.kind,
    ...Object.fromEntries(scopes.map(({ kind, rows }) => [kind, rows ?? 'as stored'])),
  };
}

describe('the rows that can be taken home', () => {
  it('are in the order of the grid, and the usual ones are the selected that pass the filters', () => {
    expect(choices({})).toEqual({
      usual: 'selected',
      selected: [0],
      'selected and hidden': [1, 0],
      filtered: [3, 0],
      all: [3, 1, 0, 2],
    });
  });

  it('are the filtered ones if the filters hide the whole selection', () => {
    expect(choices({ selected: new Set([1]) }).usual).toBe('filtered');
  });

  it('are sorted only as far as the page holds them', () => {
    expect(choices({ rowCount: 9, listed: SORTED.ordered, selected: new Set() })).toEqual({
      usual: 'page',
      page: [3, 1, 0, 2],
      all: 'as stored',
    });
  });
});

it('writes runs of rows as ranges', () => {
  expect(numberList([7, 0, 1, 2, 3, 12, 11])).toBe('7,0-3,12,11');
});

it.each([
  ['double', -1.5, '-1.5'],
  ['long', '-9007199254740993', '-9007199254740993'],
  ['double', '-Infinity', "'-Infinity"],
  ['text', ' @SUM(A1)', "' @SUM(A1)"],
  ['text', 'a\t=1\n=2', '"a\t=1\n=2"'],
  ['text', null, ''],
] as const)('puts the %s %j on the clipboard as %j', (type, cell, text) => {
  const table = { columns: [{ name: 'c', type }], rows: [[cell]] };
  expect(tabSeparated(table, [0], [0])).toBe(`c\n${text}\n`);
});
