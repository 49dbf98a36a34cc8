import { isShape, itemType, type Field } from '../field';

/** A type as VOTable and TAP_SCHEMA spell it. */
export interface VotableType {
  readonly datatype: string;
  readonly arraysize?: string | undefined;
  readonly xtype?: string | undefined;
}

const SHAPE_SIZES = { point: '2', circle: '3', polygon: '*' };

export function toVotableType({
  type,
  unicode,
  arraysize,
  xtype,
}: Omit<Field, 'name'>): VotableType {
  if (isShape(type) && xtype === 'adql:REGION') return { datatype: 'char', arraysize: '*', xtype };
  if (isShape(type)) return { datatype: 'double', arraysize: SHAPE_SIZES[type], xtype: type };
  if (type === 'date' || type === 'timestamp')
    return { datatype: 'char', arraysize: '*', xtype: 'timestamp' };
  const items = itemType(type);
  if ((items ?? type) === 'text') {
    const size = items && arraysize?.includes('x') ? arraysize : '*';
    return { datatype: unicode ? 'unicodeChar' : 'char', arraysize: size, xtype };
  }
  return { datatype: items ?? type, arraysize: items && (arraysize ?? '*'), xtype };
}
