import type { Field } from '@almagest/formats';
import { unitNamed } from '@almagest/sky';

/** A column's frame or clock in a few words, such as `ICRS, epoch J2016.0`. Empty if it states none. */
function describeSystems({ coordinateSystem: frame, timeSystem: clock }: Field): string {
  const parts = [
    frame?.system,
    frame?.equinox && `equinox ${frame.equinox}`,
    frame?.epoch && `epoch ${frame.epoch}`,
    clock?.timescale,
    clock?.refposition,
    clock?.timeorigin && `counted from ${clock.timeorigin}`,
  ];
  return parts.filter(Boolean).join(', ');
}

/** A column's unit, in one spelling for those of angles. */
function describeUnit({ unit = '' }: Field): string {
  return unitNamed(unit) ?? unit;
}

/** Warns of rows whose frame, clock or unit is not that of the columns which they join. `added` is in the order of `own`. */
export function notesOnSystems(
  own: readonly Field[],
  added: readonly Field[],
  subject: string,
  other: string,
): string[] {
  return own.flatMap((column, index) =>
    [describeSystems, describeUnit].flatMap((describe) => {
      const field = added[index] ?? column;
      const stated = describe(field);
      // A position that states no frame is searched as ICRS.
      const isOtherFrame = describe === describeSystems && /FK4|gal|ecl/i.test(stated);
      const kept =
        describe(column) || (isOtherFrame && column.ucd?.startsWith('pos.eq') ? 'ICRS' : '');
      return kept && stated && kept !== stated
        ? `The column ${column.name} is in (${stated}) in ${subject}, but in (${kept}) in ${other}, which is what results will say. Its values were not converted.`
        : [];
    }),
  );
}
