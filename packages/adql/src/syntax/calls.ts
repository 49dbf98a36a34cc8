import type { Cursor } from './cursor';
import { toIdentifier } from './names';
import { isShapeName, parseShapeArguments } from './shape-arguments';
import type { Call } from './tree';
import { parseValue } from './values';

/** call = COUNT "(" * ")" | name "(" [ [ DISTINCT | ALL ] value { , value } ] ")" */
export function parseCall(cursor: Cursor): Call {
  const token = cursor.next();
  const content = cursor.parenthesized(() => {
    if (token.key === 'COUNT' ? cursor.accept('*') : cursor.at(')'))
      return { distinct: false, args: [] };
    if (isShapeName(token.key))
      return { distinct: false, args: parseShapeArguments(cursor, token.key) };
    const distinct = cursor.acceptOneOf(['DISTINCT', 'ALL']) === 'DISTINCT';
    return { distinct, args: cursor.list(parseValue) };
  });
  return { kind: 'call', name: toIdentifier(token), ...content, span: cursor.since(token) };
}
