import { listFunctions, type FunctionReference } from '@almagest/adql';
import { isObscore, type Config, type Metadata } from '@almagest/archive';
import { element, FORMATS, optionalElement, type Markup } from '@almagest/formats';
import { capabilitiesOf, endpoint, SECURITY_METHODS } from '../vosi/endpoints';

const TAPREGEXT = 'ivo://ivoa.net/std/TAPRegExt';

/**
 * The optional features of ADQL 2.1 that are syntax; functions come from the registry. The key
 * for COALESCE is left out, since the validator of STILTS 3.4 takes it for an error.
 */
const SYNTAX_FEATURES: Readonly<Record<string, readonly string[]>> = {
  'adql-string': ['ILIKE'],
  'adql-sets': ['UNION', 'EXCEPT', 'INTERSECT'],
  'adql-common-table': ['WITH'],
  'adql-type': ['CAST'],
  'adql-offset': ['OFFSET'],
};

const TYPE_NAMES: Readonly<Partial<Record<string, string>>> = {
  int: 'INTEGER',
  long: 'BIGINT',
  double: 'DOUBLE PRECISION',
  frame: 'TEXT',
  shape: 'GEOMETRY',
};

export function capabilitiesDocument(tapUrl: string, config: Config, catalog: Metadata): string {
  return capabilitiesOf(tapUrl, ...tapCapabilities(tapUrl, config, catalog, SECURITY_METHODS));
}

export function tapCapabilities(
  tapUrl: string,
  config: Config,
  { tables }: Metadata,
  securityMethods: readonly Markup[],
): Markup[] {
  return [
    tableAccess(tapUrl, config, tables.some(isObscore), securityMethods),
    endpoint('VOSI#tables-1.1', `${tapUrl}/tables`),
    endpoint('DALI#examples', `${tapUrl}/examples`, { type: 'vr:WebBrowser' }),
  ];
}

function tableAccess(
  tapUrl: string,
  config: Config,
  hasObscore: boolean,
  securityMethods: readonly Markup[],
): Markup {
  const limit = (name: string, usual: number, hard: number, unit?: string): Markup =>
    element(name, {}, element('default', { unit }, usual), element('hard', { unit }, hard));
  return element(
    'capability',
    { standardID: 'ivo://ivoa.net/std/TAP', 'xsi:type': 'tr:TableAccess' },
    element(
      'interface',
      { 'xsi:type': 'vs:ParamHTTP', role: 'std', version: '1.1' },
      element('accessURL', { use: 'base' }, tapUrl),
      securityMethods,
    ),
    hasObscore &&
      element('dataModel', { 'ivo-id': 'ivo://ivoa.net/std/ObsCore#core-1.1' }, 'ObsCore-1.1'),
    language(config),
    FORMATS.map(({ standardId, mediaTypes, names }) =>
      element(
        'outputFormat',
        { 'ivo-id': standardId },
        element('mime', {}, mediaTypes[0]),
        names.map((name) => element('alias', {}, name)),
      ),
    ),
    ['inline', 'http', 'https'].map((method) =>
      element('uploadMethod', { 'ivo-id': `${TAPREGEXT}#upload-${method}` }),
    ),
    limit('retentionPeriod', config.retentionSeconds, config.retentionSeconds),
    limit('executionDuration', config.asyncSeconds, config.asyncSeconds),
    limit('outputLimit', Math.min(config.defaultRows, config.maxRows), config.maxRows, 'row'),
    limit('uploadLimit', config.maxUploadBytes, config.maxUploadBytes, 'byte'),
  );
}

function language({ maxQueryLength, maxNesting, syncSeconds }: Config): Markup {
  const features = [
    ...Object.entries(SYNTAX_FEATURES).flatMap(([type, forms]) =>
      forms.map((form) => ({ type, form, summary: undefined })),
    ),
    ...listFunctions().flatMap((reference) =>
      formsIn(reference).map((form) => ({
        type: reference.feature ?? 'udf',
        form,
        summary: reference.summary,
      })),
    ),
  ];
  return element(
    'language',
    {},
    element('name', {}, 'ADQL'),
    ['2.0', '2.1'].map((version) =>
      element('version', { 'ivo-id': `ivo://ivoa.net/std/ADQL#v${version}` }, version),
    ),
    element(
      'description',
      {},
      `ADQL with all optional features, COALESCE included, and the dialect of the Keck Observatory Archive. A query may have ${maxQueryLength} characters and nest ${maxNesting} levels, and run for ${syncSeconds} s on /sync.`,
    ),
    [...new Set(features.map(({ type }) => type))].map((type) =>
      element(
        'languageFeatures',
        { type: `${TAPREGEXT}#features-${type}` },
        features
          .filter((feature) => feature.type === type)
          .map(({ form, summary }) =>
            element(
              'feature',
              {},
              element('form', {}, form),
              optionalElement('description', summary),
            ),
          ),
      ),
    ),
  );
}

/** How a function is listed: ADQL's mandatory ones not at all, its optional ones by name, ours with types. */
function formsIn({ name, origin, feature, signatures }: FunctionReference): string[] {
  if (origin === 'adql') return feature ? [name] : [];
  const typeName = (type = 'any'): string => TYPE_NAMES[type] ?? type.toUpperCase();
  const forms = signatures.map(({ parameters, returns }) => {
    const typed = parameters.map((parameter) => `${parameter.name} ${typeName(parameter.type)}`);
    const result =
      returns ?? (parameters.some(({ type }) => type === 'shape') ? 'shape' : undefined);
    return `${name}(${typed.join(', ')}) -> ${typeName(result)}`;
  });
  return [...new Set(forms)];
}
