import { quoted } from '../diagnostics';
import type { Cursor } from '../syntax/cursor';
import { fitsShape, isShapeName } from '../syntax/shape-arguments';
import type { Call } from '../syntax/tree';
import { acceptsCount, formsOf } from './definition';
import type { FunctionRegistry } from './registry';

/** The standard's grammar spells out each function with its arguments; `strict` holds to that. */
export function requireStandardCall(
  cursor: Cursor,
  call: Call,
  registry: FunctionRegistry,
  declared: readonly string[],
): void {
  const name = call.name.name.toUpperCase();
  if (declared.some((other) => other.toUpperCase() === name)) return;

  const definition = registry.find(name);
  if (!definition) cursor.fail(call.name.span, `Unknown function ${quoted(call.name.name)}`);
  if (definition.origin === 'koa') cursor.extension(`The function ${name}`, call.name.span);
  if (call.distinct && !definition.aggregate) cursor.extension(`DISTINCT in ${name}`, call.span);

  const fits = isShapeName(name)
    ? fitsShape(name, call.args)
    : definition.signatures.some((signature) => acceptsCount(signature, call.args.length));
  if (!fits) {
    cursor.fail(
      call.span,
      `These arguments do not fit ${name}`,
      `Write ${formsOf(definition).join(' or ')}.`,
    );
  }
}
