import { inFrame, readFrame } from '../geometry/frames';
import { coordinatesOf, makePoint } from '../geometry/shapes';
import type { Reporter } from '../reporter';
import { sql } from '../sql/template';
import { apply, knownNumber, nth } from '../tree/expressions';
import type { Expression } from '../tree/nodes';
import { inUnit } from '../units/propagation';
import { bigint, defineFunction, frame, integer, numeric, point, shape } from './definition';

const MAX_HEALPIX_ORDER = 29;

function checkedOrder(order: Expression, reporter: Reporter): Expression {
  const known = knownNumber(order) ?? 0;
  if (known < 0 || known > MAX_HEALPIX_ORDER) {
    reporter.fail(
      order.span,
      `A HEALPix order must be between 0 and ${MAX_HEALPIX_ORDER}, not ${known}`,
      'The order comes first.',
    );
  }
  return order;
}

function healpixIndex(order: Expression, position: Expression, reporter: Reporter): Expression {
  const operands = [checkedOrder(order, reporter), ...coordinatesOf(position)];
  const index = apply('long', (parts) => `adql.healpix_index(${parts.join(', ')})`, operands);
  return { ...index, meaning: { ucd: 'pos.healpix' } };
}

export const ASTROMETRY = [
  defineFunction({
    name: 'ivo_healpix_index',
    summary: 'The number of the nested HEALPix cell that holds a position.',
    signatures: [
      {
        parameters: [integer('hpxOrder'), numeric('long'), numeric('lat')],
        returns: 'long',
        expand: (args, { reporter }) =>
          healpixIndex(
            nth(args, 0),
            makePoint(nth(args, 1), nth(args, 2), undefined, reporter),
            reporter,
          ),
      },
      {
        parameters: [integer('hpxOrder'), point('p')],
        returns: 'long',
        expand: (args, { reporter }) => healpixIndex(nth(args, 0), nth(args, 1), reporter),
      },
    ],
  }),
  defineFunction({
    name: 'ivo_healpix_center',
    summary: 'The centre of a nested HEALPix cell.',
    parameters: [integer('hpxOrder'), bigint('hpxIndex')],
    returns: 'point',
    expand: (args, { reporter }) => {
      const operands = [checkedOrder(nth(args, 0), reporter), nth(args, 1)];
      const centre = apply(
        'point',
        ([order, index]) => sql`adql.healpix_centre(${order}, ${index})`,
        operands,
      );
      return { ...centre, meaning: { unit: 'deg' } };
    },
  }),
  defineFunction({
    name: 'ivo_epoch_prop_pos',
    summary:
      'A position at another epoch, from the parallax (mas), the proper motion (mas/yr, in RA times cos Dec) and the radial velocity (km/s). Epochs are Julian years.',
    signatures: [
      {
        parameters: [
          'ra',
          'dec',
          'parallax',
          'pmra',
          'pmdec',
          'radial_velocity',
          'ref_epoch',
          'out_epoch',
        ].map(numeric),
        returns: 'point',
        toSql: (parts) => `adql.propagate(${parts.join(', ')})`,
        meaning: inUnit('deg'),
      },
      {
        parameters: ['ra', 'dec', 'pmra', 'pmdec', 'ref_epoch', 'out_epoch'].map(numeric),
        returns: 'point',
        toSql: ([ra, dec, pmra, pmdec, from, to]) =>
          sql`adql.propagate(${ra}, ${dec}, 0, ${pmra}, ${pmdec}, 0, ${from}, ${to})`,
        meaning: inUnit('deg'),
      },
    ],
  }),
  defineFunction({
    name: 'ivo_geom_transform',
    summary: 'Converts a shape between the frames ICRS, FK5, FK4, GALACTIC and ECLIPTIC.',
    parameters: [frame('from_sys'), frame('to_sys'), shape('geo')],
    expand: (args, { reporter }) => {
      const [from, to = 'ICRS'] = args.slice(0, 2).map((argument) => readFrame(argument, reporter));
      return { ...inFrame({ ...nth(args, 2), frame: from }, to), frame: to, transformed: true };
    },
  }),
];
