import type { ShapeType } from '../catalog';
import { inFrame, readFrame } from '../geometry/frames';
import { readRegion } from '../geometry/region';
import { contains, distance, intersects } from '../geometry/relations';
import { coordinatesOf, makeBox, makeCircle, makePoint, makePolygon } from '../geometry/shapes';
import { sql } from '../sql/template';
import { double, literal, nth, operation } from '../tree/expressions';
import type { Expression, Frame, FunctionCall } from '../tree/nodes';
import {
  defineFunction,
  frame,
  numeric,
  point,
  shape,
  text,
  type CallSite,
  type Parameter,
  type Signature,
} from './definition';

type Build = (
  points: readonly Expression[],
  sizes: readonly Expression[],
  site: CallSite,
) => Expression;

/** Positions come as pairs of numbers or as points, with or without a frame before them. */
function constructors(
  returns: ShapeType,
  positions: readonly string[],
  sizes: readonly Parameter[],
  build: Build,
): Signature[] {
  const repeating = positions.length > 1;
  const layouts = [
    {
      argsPerPosition: 2,
      parameters: positions.flatMap((n) => [numeric(`lon${n}`), numeric(`lat${n}`)]),
    },
    { argsPerPosition: 1, parameters: positions.map((n) => point(`point${n}`)) },
  ].slice(0, returns === 'point' ? 1 : 2);

  return layouts.flatMap(({ argsPerPosition, parameters }) =>
    [[], [frame('frame')]].map((frameParameter): Signature => ({
      parameters: [...frameParameter, ...parameters, ...sizes],
      repeats: repeating ? argsPerPosition : undefined,
      returns,
      expand: (args, site) => {
        const stated =
          frameParameter.length > 0 ? readFrame(nth(args, 0), site.reporter) : undefined;
        const given = args.slice(frameParameter.length, args.length - sizes.length);
        const points =
          argsPerPosition === 2
            ? pairUp(given, stated, site)
            : given.map((p) => withFrame(p, stated));
        return build(points, args.slice(args.length - sizes.length), site);
      },
    })),
  );
}

function pairUp(
  numbers: readonly Expression[],
  stated: Frame | undefined,
  { reporter }: CallSite,
): Expression[] {
  return numbers.flatMap((lon, i) =>
    i % 2 === 0 ? [makePoint(lon, nth(numbers, i + 1), stated, reporter)] : [],
  );
}

/** A stated frame labels a point that has none, and converts one that has another. */
function withFrame(given: Expression, stated: Frame | undefined): Expression {
  if (!stated) return given;
  return given.frame ? inFrame(given, stated) : { ...given, frame: stated };
}

function coordinate(operator: 'LONGITUDE' | 'LATITUDE'): Signature {
  return {
    parameters: [point('point')],
    returns: 'double',
    // Read from the whole point, which has its longitude wrapped and is NULL if either part is.
    expand: (args) => ({ ...operation('double', operator, args), meaning: { unit: 'deg' } }),
  };
}

function areaSql([region, zero]: readonly string[], { operands }: FunctionCall): string {
  const { type } = nth(operands, 0);
  if (type === 'polygon') return sql`adql.polygon_area(${region})`;
  if (type === 'point') return sql`(${region})[1] * ${zero}`;
  return sql`4 * 180 * 180 / pi() * sind((${region})[3] / 2) ^ 2`;
}

export const GEOMETRY = [
  defineFunction({
    name: 'POINT',
    summary: 'A position on the sky.',
    signatures: constructors('point', [''], [], (points) => nth(points, 0)),
  }),
  defineFunction({
    name: 'CIRCLE',
    summary: 'All positions within a radius, from 0 to 180 degrees, of a centre.',
    signatures: constructors('circle', [''], [numeric('radius')], (points, sizes, { reporter }) =>
      makeCircle(nth(points, 0), nth(sizes, 0), reporter),
    ),
  }),
  defineFunction({
    name: 'BOX',
    summary:
      'A polygon around a centre, with a full width and height. Its sides are great circles.',
    signatures: constructors(
      'polygon',
      [''],
      [numeric('width'), numeric('height')],
      (points, sizes, { reporter }) => makeBox(nth(points, 0), sizes, reporter),
    ),
  }),
  defineFunction({
    name: 'POLYGON',
    summary: 'The smaller of the two areas that great circles between the vertices enclose.',
    signatures: constructors('polygon', ['1', '2', '3'], [], (points, _, { span, reporter }) =>
      makePolygon(points, span, reporter),
    ),
  }),
  defineFunction({
    name: 'REGION',
    summary: 'A position, circle, box or polygon written in STC-S.',
    parameters: [text('stcs')],
    expand: (args, { reporter }) => readRegion(nth(args, 0), reporter),
  }),
  defineFunction({
    name: 'CONTAINS',
    summary: '1 if the first shape lies wholly in the second, else 0.',
    parameters: [shape('inner'), shape('outer')],
    returns: 'int',
    expand: (args) => contains(nth(args, 0), nth(args, 1)),
  }),
  defineFunction({
    name: 'INTERSECTS',
    summary: '1 if the shapes have a point in common, else 0.',
    parameters: [shape('a'), shape('b')],
    returns: 'int',
    expand: (args) => intersects(nth(args, 0), nth(args, 1)),
  }),
  defineFunction({
    name: 'DISTANCE',
    summary: 'The angle between two positions, in degrees.',
    signatures: [
      {
        parameters: [point('point1'), point('point2')],
        returns: 'double',
        expand: (args) => distance(nth(args, 0), nth(args, 1)),
      },
      {
        parameters: ['lon1', 'lat1', 'lon2', 'lat2'].map(numeric),
        returns: 'double',
        expand: (args, site) => {
          const points = pairUp(args, undefined, site);
          return distance(nth(points, 0), nth(points, 1));
        },
      },
    ],
  }),
  defineFunction({
    name: 'AREA',
    summary: 'The area of a shape, in square degrees.',
    parameters: [shape('shape')],
    returns: 'double',
    check: (args) => ({
      type: 'double',
      // A point's area is its longitude times 0, so that a NULL point gives NULL.
      operands: nth(args, 0).type === 'point' ? [...args, double(0)] : args,
      meaning: { unit: 'deg**2', ucd: 'phys.angArea' },
    }),
    toSql: areaSql,
  }),
  defineFunction({
    name: 'CENTROID',
    summary: "A shape's centre of mass.",
    parameters: [shape('shape')],
    returns: 'point',
    expand: (args, { reporter }) => {
      const region = nth(args, 0);
      const centre =
        region.type === 'polygon' ? operation('point', 'POLYGON_CENTROID', args) : region;
      return makePoint(...coordinatesOf(centre), region.frame, reporter);
    },
  }),
  defineFunction({
    name: 'COORD1',
    summary: "A point's longitude, from 0 to 360.",
    ...coordinate('LONGITUDE'),
  }),
  defineFunction({ name: 'COORD2', summary: "A point's latitude.", ...coordinate('LATITUDE') }),
  defineFunction({
    name: 'COORDSYS',
    summary: "The name of a shape's frame.",
    parameters: [shape('shape')],
    returns: 'text',
    expand: (args) => literal('text', nth(args, 0).frame ?? 'ICRS'),
  }),
].map((definition) => ({ ...definition, feature: 'adqlgeo' as const }));
