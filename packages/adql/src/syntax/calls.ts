import type { Cursor } from './cursor';
import { adviceOnTimePart } from './equivalents';
import type { Token } from './lexer';
import { toIdentifier } from './names';
import { isShapeName, parseShapeArguments } from './shape-arguments';
import type { Call } from './tree';

/** call = COUNT "(" * ")" | name "(" [ [ DISTINCT | ALL ] value { , value } ] ")" */
export function parseCall(cursor: Cursor): Call {
  const token = cursor.next();
  if (token.key === 'TRIM' && !cursor.strict) return parseTrim(cursor, token);
  if (token.key === 'EXTRACT' && cursor.peek(2).key === 'FROM')
    cursor.fail(token.span, 'EXTRACT is not supported', adviceOnTimePart(cursor.peek(1).key));
  const content = cursor.parenthesized(() => {
    if (token.key === 'COUNT' ? cursor.accept('*') : cursor.at(')'))
      return { distinct: false, args: [] };
    if (isShapeName(token.key))
      return { distinct: false, args: parseShapeArguments(cursor, token.key) };
    const distinct = cursor.acceptOneOf(['DISTINCT', 'ALL']) === 'DISTINCT';
    return { distinct, args: cursor.list(cursor.rules.value) };
  });
  return { kind: 'call', name: toIdentifier(token), ...content, span: cursor.since(token) };
}

const TRIMS = { LEADING: 'LTRIM', TRAILING: 'RTRIM', BOTH: 'TRIM' };

/** trim = TRIM "(" ( [ LEADING | TRAILING | BOTH ] [ value ] FROM value | value { , value } ) ")" */
function parseTrim(cursor: Cursor, token: Token): Call {
  const { end, args } = cursor.parenthesized(() => {
    const isColumn = [')', ','].includes(cursor.peek(1).key);
    const side = isColumn ? undefined : cursor.acceptOneOf(['LEADING', 'TRAILING', 'BOTH']);
    const values = cursor.at('FROM') ? [] : cursor.list(cursor.rules.value);
    return {
      end: side,
      args: cursor.accept('FROM') ? [cursor.rules.value(cursor), ...values] : values,
    };
  });
  const name = { ...toIdentifier(token), name: end ? TRIMS[end] : token.text };
  return { kind: 'call', name, distinct: false, args, span: cursor.since(token) };
}
