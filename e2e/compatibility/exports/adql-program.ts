// A program written against @almagest/adql 0.1.0. It must compile and give the same results for ever.

import {
  AdqlError,
  formatName,
  listFunctions,
  parse,
  quoteIdentifier,
  quoteLiteral,
  spatialIndexExpression,
  sqlType,
  SUPPORT_SQL,
  translate,
  type Catalog,
  type Column,
  type DataType,
  type Diagnostic,
  type FunctionReference,
  type ParseOptions,
  type Syntax,
  type TranslateOptions,
  type Translation,
} from '@almagest/adql';

interface OwnColumn extends Column {
  readonly position: number;
}

const columns: readonly OwnColumn[] = [
  { position: 1, name: 'id', type: 'long', ucd: 'meta.id' },
  { position: 2, name: 'name', type: 'text', unicode: true, storedAs: 'label' },
  { position: 3, name: 'ra', type: 'double', unit: 'deg', description: 'Right ascension' },
  { position: 4, name: 'dec', type: 'double', unit: 'deg', needsCast: true },
  { position: 5, name: 'outline', type: 'polygon', xtype: 'adql:REGION' },
];

const catalog: Catalog<OwnColumn> = {
  defaultSchema: 'sky',
  tables: [
    { schema: 'sky', name: 'stars', columns, storedAs: ['stored', 'stars'] },
    { schema: 'sky', name: 'bright', columns, definition: () => 'SELECT * FROM own_view' },
  ],
};

/** The SQL itself may change from release to release, so it is only searched for some words. */
function translated(query: string, words: readonly string[], options?: TranslateOptions): object {
  const translation: Translation<OwnColumn> = translate(query, catalog, options);
  return {
    wordsFound: words.filter((word) => translation.sql.includes(word)),
    columns: translation.columns,
    ownPositions: translation.columns.map(({ source }): number => source?.position ?? 0),
    warnings: translation.warnings,
  };
}

function refusal(action: () => unknown): object {
  try {
    action();
    return { refused: false };
  } catch (error) {
    if (!(error instanceof AdqlError)) throw error;
    const diagnostics: readonly Diagnostic[] = error.diagnostics;
    return { name: error.name, message: error.message, diagnostics };
  }
}

export function useAdql(): object {
  const own: ParseOptions = { strict: true, functions: ['my_flux'], maxNesting: 10 };
  const tree: Syntax.Statement = parse(
    "select top 5 my_flux(a) + 1 x from b where c like 'd%'",
    own,
  );
  const functions: FunctionReference[] = listFunctions();
  const types: DataType[] = ['boolean', 'short', 'long', 'float[]', 'text', 'timestamp', 'circle'];
  return {
    tree,
    plain: translated('select * from stars', ['"stored"."stars"', '"label"', 'AS c5']),
    defined: translated('select avg(ra), max(id / 2) from bright', ['own_view', 'LIMIT 7'], {
      maxRows: 7,
    }),
    withParseOptions: translated('select sqrt(ra) from stars', [], own),
    unknownNames: refusal(() => translate('select nmae,\nsqr(ra) from stars', catalog)),
    strict: refusal(() => translate('select nvl(ra, 0) from stars', catalog, { strict: true })),
    tooLong: refusal(() => parse('select a from b', { maxLength: 10 })),
    tooDeep: refusal(() => translate('select (((ra))) from stars', catalog, { maxNesting: 2 })),
    ownError: new AdqlError([{ message: 'No.', span: { start: 0, end: 1 }, line: 1, column: 1 }])
      .message,
    forms: Object.fromEntries(
      functions.flatMap(({ forms, origin }) => forms.map((form) => [form, origin])),
    ),
    lower: functions.find(({ name }) => name === 'LOWER'),
    sqlTypes: types.map((type): string => sqlType(type)),
    names: ['ra', 'select', 'B-V'].map((name): string => formatName(name)),
    quoted: [quoteIdentifier('a"b'), quoteLiteral("it's"), quoteLiteral('a\\b')] satisfies string[],
    indexNamesItsColumns: /"lon".*"lat"/.test(spatialIndexExpression('lon', 'lat')),
    createsSchema: SUPPORT_SQL.includes('CREATE SCHEMA IF NOT EXISTS adql'),
  };
}
