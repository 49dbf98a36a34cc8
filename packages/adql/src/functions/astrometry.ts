import { inFrame, readFrame } from '../geometry/frames';
import { coordinatesOf, makePoint } from '../geometry/shapes';
import type { Reporter } from '../reporter';
import { callTo, sql } from '../sql/template';
import { knownNumber, nth } from '../tree/expressions';
import type { Expression } from '../tree/nodes';
import { inUnit } from '../units/propagation';
import {
  bigint,
  defineFunction,
  frame,
  integer,
  numeric,
  point,
  shape,
  type CheckedCall,
} from './definition';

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

function healpixIndex(order: Expression, position: Expression, reporter: Reporter): CheckedCall {
  const operands = [checkedOrder(order, reporter), ...coordinatesOf(position)];
  return { type: 'long', operands, meaning: { ucd: 'pos.healpix' } };
}

export const ASTROMETRY = [
  defineFunction({
    name: 'ivo_healpix_index',
    summary: 'The number of the nested HEALPix cell that holds a position.',
    signatures: [
      {
        parameters: [integer('hpxOrder'), numeric('long'), numeric('lat')],
        returns: 'long',
        check: (args, { reporter }) =>
          healpixIndex(
            nth(args, 0),
            makePoint(nth(args, 1), nth(args, 2), undefined, reporter),
            reporter,
          ),
        toSql: callTo('adql.healpix_index'),
      },
      {
        parameters: [integer('hpxOrder'), point('p')],
        returns: 'long',
        check: (args, { reporter }) => healpixIndex(nth(args, 0), nth(args, 1), reporter),
        toSql: callTo('adql.healpix_index'),
      },
    ],
  }),
  defineFunction({
    name: 'ivo_healpix_center',
    summary: 'The centre of a nested HEALPix cell.',
    parameters: [integer('hpxOrder'), bigint('hpxIndex')],
    returns: 'point',
    check: (args, { reporter }) => ({
      type: 'point',
      operands: [checkedOrder(nth(args, 0), reporter), nth(args, 1)],
      meaning: { unit: 'deg' },
    }),
    toSql: callTo('adql.healpix_centre'),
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
        toSql: callTo('adql.propagate'),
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
