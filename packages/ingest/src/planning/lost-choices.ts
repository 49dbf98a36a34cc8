import type { Layout } from '@almagest/archive/publishing';
import { ICRS } from '@almagest/sky';

/** Says what a replaced table was told about its values, and the new one was not. */
export function notesOnLostChoices(old: Layout | undefined, layout: Layout): string[] {
  const kept = new Set(choicesIn(layout));
  const lost = old ? choicesIn(old).filter((choice) => !kept.has(choice)) : [];
  if (lost.length === 0) return [];
  return [
    `The earlier table had ${lost.join(', ')}, which this load lacks. To keep that, give the earlier descriptor and options again.`,
  ];
}

function choicesIn({ computed = [], headers = {}, positionSource }: Layout): string[] {
  const { unit = 'degrees', frame = ICRS } = positionSource ?? {};
  return [
    ...computed.map(({ name }) => `the computed column ${name}`),
    ...Object.entries(headers).flatMap(([entry, value]) =>
      value ? `a stated ${entry} of headers` : [],
    ),
    ...(unit !== 'degrees' || frame !== ICRS ? [`a position in ${frame} ${unit}`] : []),
  ];
}
