import { isIcrs } from '@almagest/archive';
import type { Field } from '@almagest/formats';

const NAMES = /^(s_region|footprint|stc_?s)$/i;

function isCalledOutline({ name, ucd = '', xtype = '' }: Field): boolean {
  return NAMES.test(name) || /^pos\.outline\b/i.test(ucd) || /^(adql:region|stc-s)$/i.test(xtype);
}

/** The column with each row's outline on the sky. Text has to say that it is one, and a polygon or a circle need not. */
export function findFootprint(fields: readonly Field[]): Field | undefined {
  const isShape = ({ type, coordinateSystem }: Field): boolean =>
    (type === 'polygon' || type === 'circle') && isIcrs(coordinateSystem);
  return (
    fields.find((field) => (isShape(field) || field.type === 'text') && isCalledOutline(field)) ??
    fields.find(isShape)
  );
}
