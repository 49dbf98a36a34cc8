import type { ColumnInfo } from '../../../contract';
import type { Row } from '../../service/tap';
import { isNumeric, isTime, withUnit } from '../../site/format';
import { numbersOf } from '../linked';

/** With more magnitudes than this, the differences would crowd the columns out of the list. */
const MAX_DIFFERENCES = 12;

/** What an axis can show: a column, or the difference of two magnitudes. */
export interface Quantity {
  readonly name: string;
  readonly label: string;
  readonly column: ColumnInfo;
  readonly minus?: ColumnInfo;
}

/** Catalogues often come without UCDs, so names count too. */
function is({ name, ucd = '' }: ColumnInfo, ucds: RegExp, names: RegExp): boolean {
  return ucds.test(ucd) || names.test(name);
}

/** Errors, limits, flags and identifiers describe other columns, and say little by themselves. */
export function isAncillary(column: ColumnInfo): boolean {
  return is(
    column,
    /stat\.(error|stdev|variance|snr|correlation|fit)|^meta\.(id|record|code|number|ref)|time\.release/i,
    /^[efqlnor]_|^(err|unc|sig)|(err(or)?\d?|unc|sig(ma|com)?|lim|flag|flg|snr)($|_)|(^|_)(id|key|no|num)$|(obj|source|frame|rec|seq|run)(id|no|num)$/i,
  );
}

export function isColourIndex(column: ColumnInfo): boolean {
  const names = /^([ubvrigjhkz]|bp|rp|ks|w\d)[_-]([ubvrigjhkz]|bp|rp|ks|w\d)$/i;
  return !isAncillary(column) && is(column, /^phot\.color(?!\.excess)/i, names);
}

export function isMagnitude(column: ColumnInfo): boolean {
  if (!isNumeric(column) || isAncillary(column) || isColourIndex(column)) return false;
  return (
    is(column, /^phot\.mag(?!\.)/i, /mag$|^mag(_|$)/i) || (column.unit === 'mag' && !column.ucd)
  );
}

export function isMoment(column: ColumnInfo): boolean {
  return isTime(column) || is(column, /^time\.(epoch|start|end)/i, /^[mhb]?jd([_-]|$)/i);
}

export function isAirmass(column: ColumnInfo): boolean {
  return is(column, /^obs\.airmass/i, /^air_?mass$/i);
}

export function isExposure(column: ColumnInfo): boolean {
  return is(column, /^time\.duration;obs\.exposure/i, /^(t_)?(exp|elap)_?time$|^exposure$/i);
}

export function isCoordinate(column: ColumnInfo): boolean {
  const names = /^_?(ra|dec?|[ge]l(on|at))_?(j2000|icrs|deg)?$/i;
  return is(column, /^pos\.(eq|galactic|ecliptic)/i, names);
}

export function quantitiesOf(columns: readonly ColumnInfo[]): Quantity[] {
  const magnitudes = columns.filter(isMagnitude);
  const differences = magnitudes.slice(1, MAX_DIFFERENCES + 1).flatMap((minus, index) => {
    const column = magnitudes[index];
    const name = `${column?.name ?? ''} − ${minus.name}`;
    return column ? { name, label: name, column, minus } : [];
  });
  return [
    ...columns
      .filter((column) => isNumeric(column) || isTime(column))
      .map((column) => ({ name: column.name, label: withUnit(column), column })),
    ...differences,
  ];
}

/** NaN where a row has no value. */
export function valuesOf(
  { column, minus }: Quantity,
  rows: readonly Row[],
  columns: readonly ColumnInfo[],
): Float64Array {
  const values = numbersOf(rows, columns, column.name);
  const others = minus && numbersOf(rows, columns, minus.name);
  return others ? values.map((value, row) => value - (others[row] ?? NaN)) : values;
}
