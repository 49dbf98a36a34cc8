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
import { findFunction, FUNCTIONS } from '../functions/registry';
import type { Reporter } from '../reporter';
import type { Call } from '../syntax/tree';
import { apply, findNode, isAggregate, UNKNOWN } from '../tree/expressions';
import type { Expression } from '../tree/nodes';
import { describeType, isShape } from '../tree/types';
import { didYouMean } from './suggestions';

export function checkCall(call: Call, args: readonly Expression[], reporter: Reporter): Expression {
  const { name, span } = call.name;
  const definition = findFunction(name.toUpperCase());
  if (!definition) {
    const hint = didYouMean(
      name,
      FUNCTIONS.map((other) => other.name),
    );
    reporter.report(span, { cause: `Unknown function ${quoted(name)}`, hint });
    return UNKNOWN;
  }
  if (call.distinct && !definition.takesDistinct)
    reporter.fail(call.span, `${definition.name} does not take DISTINCT`);

  const signature = chooseSignature(definition, call, args, reporter);
  const operands = args.map((argument, index) =>
    pass(argument, parameterAt(signature, index), reporter),
  );
  const result = signature.expand
    ? signature.expand(operands, { reporter, span: call.span })
    : {
        ...apply(signature.returns, signature.toSql, operands),
        meaning: signature.meaning?.(operands),
      };
  if (result.kind !== 'application' || !definition.aggregate) return result;

  const nested = operands.map((operand) => findNode(operand, isAggregate)).find(Boolean);
  if (nested)
    reporter.fail(
      nested.span,
      'An aggregate cannot stand inside another',
      'Compute the inner one in a subquery.',
    );
  return { ...result, aggregate: true, distinct: call.distinct };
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
  const misfit = (signature: Signature, lenient: boolean): number =>
    args.findIndex((argument, index) => !accepts(parameterAt(signature, index), argument, lenient));
  const chosen =
    candidates.find((signature) => misfit(signature, false) < 0) ??
    candidates.find((signature) => misfit(signature, !reporter.strict) < 0);
  if (chosen) return chosen;

  const hint = `Write ${formsOf(definition).join(' or ')}.`;
  const furthest = Math.max(...candidates.map((signature) => misfit(signature, !reporter.strict)));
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
  // Whole numbers have signatures of their own, which must not swallow fractions.
  if (type === 'long') return fits(argument.type, type, false);
  return fits(argument.type, type, lenient);
}

function pass(argument: Expression, { type }: Parameter, reporter: Reporter): Expression {
  if (type === 'any' || type === 'frame') return argument;
  if (type === 'shape')
    return argument.type === 'null' ? convert(argument, 'point', reporter) : argument;
  return convert(argument, type, reporter);
}
