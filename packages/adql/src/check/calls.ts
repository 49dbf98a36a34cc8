import { convert, fits } from '../coercion/conversion';
import { quoted } from '../diagnostics';
import {
  acceptsCount,
  formsOf,
  parameterAt,
  type FunctionDefinition,
  type Parameter,
  type Signature,
} from '../functions/definition';
import type { Reporter } from '../reporter';
import type { Call } from '../syntax/tree';
import { equivalentOf } from '../syntax/equivalents';
import { findNode, isAggregate, mayBeUnicode, UNKNOWN } from '../tree/expressions';
import type { Expression } from '../tree/nodes';
import { describeType, isShape } from '../tree/types';
import type { Context } from './scope';
import { didYouMean } from './suggestions';

export function checkCall(call: Call, args: readonly Expression[], context: Context): Expression {
  const { registry, reporter } = context;
  const { name, span } = call.name;
  const definition = registry.find(name);
  if (!definition) {
    const hint = equivalentOf(name) ?? didYouMean(name, registry.names());
    reporter.report(span, { cause: `Unknown function ${quoted(name)}`, hint });
    return UNKNOWN;
  }
  if (call.distinct && !definition.takesDistinct)
    reporter.fail(call.span, `${definition.name} does not take DISTINCT`);

  const signature = chooseSignature(definition, call, args, reporter);
  const operands = args.map((argument, index) =>
    asParameter(argument, parameterAt(signature, index), reporter),
  );
  const site = { reporter, span: call.span };
  if (signature.expand) return signature.expand(operands, site);

  const result = signature.check
    ? signature.check(operands, site)
    : { type: signature.returns, operands, meaning: signature.meaning?.(operands) };
  if (definition.aggregate) refuseNestedAggregates(operands, reporter);
  return {
    kind: 'call',
    name: definition.name,
    signature: definition.signatures.indexOf(signature),
    aggregate: definition.aggregate,
    distinct: call.distinct,
    volatile: definition.volatile,
    unicode: mayBeUnicode(result.type, result.operands),
    span: call.span,
    ...result,
  };
}

function refuseNestedAggregates(operands: readonly Expression[], reporter: Reporter): void {
  const nested = operands.map((operand) => findNode(operand, isAggregate)).find(Boolean);
  if (nested)
    reporter.fail(
      nested.span,
      'An aggregate cannot stand inside another',
      'Compute the inner one in a subquery.',
    );
}

/** The first signature that fits as the standard reads it, or else the first that fits leniently. */
function chooseSignature(
  definition: FunctionDefinition,
  call: Call,
  args: readonly Expression[],
  reporter: Reporter,
): Signature {
  const candidates = definition.signatures.filter((signature) =>
    acceptsCount(signature, args.length),
  );
  const firstMisfit = (signature: Signature, lenient: boolean): number =>
    args.findIndex((argument, index) => !accepts(parameterAt(signature, index), argument, lenient));
  const chosen =
    candidates.find((signature) => firstMisfit(signature, false) < 0) ??
    candidates.find((signature) => firstMisfit(signature, !reporter.strict) < 0);
  if (chosen) return chosen;

  const hint = `Write ${formsOf(definition).join(' or ')}.`;
  const furthest = Math.max(
    ...candidates.map((signature) => firstMisfit(signature, !reporter.strict)),
  );
  const culprit = args[furthest];
  if (culprit)
    reporter.fail(
      culprit.span,
      `${definition.name} cannot take ${describeType(culprit.type)} here`,
      hint,
    );
  const count = `${args.length} argument${args.length === 1 ? '' : 's'}`;
  return reporter.fail(call.span, `${definition.name} cannot take ${count}`, hint);
}

function accepts({ type }: Parameter, argument: Expression, lenient: boolean): boolean {
  if (type === 'any') return true;
  if (type === 'shape') return isShape(argument.type) || argument.type === 'null';
  if (type === 'frame') return argument.type === 'text' || argument.type === 'null';
  // Leniency would round a fraction to fit, although a later signature takes it as it is.
  if (type === 'long') return fits(argument.type, type, false);
  return fits(argument.type, type, lenient);
}

function asParameter(argument: Expression, { type }: Parameter, reporter: Reporter): Expression {
  if (type === 'any' || type === 'frame') return argument;
  if (type === 'shape')
    return argument.type === 'null' ? convert(argument, 'point', reporter) : argument;
  return convert(argument, type, reporter);
}
