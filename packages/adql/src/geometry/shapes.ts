import type { ShapeType } from '../catalog';
import type { Span } from '../diagnostics';
import { MAX_POLYGON_VERTICES } from '../limits';
import type { Reporter } from '../reporter';
import { double, knownNumber, operandsOf, operation } from '../tree/expressions';
import type { Expression, Frame } from '../tree/nodes';
import type { GeometryOperator } from '../tree/operators';
import { inFrame } from './frames';

// A shape is an array of degrees. Its parts are taken straight from the constructor where there
// is one, so that a test on `ra` and `dec` builds no array and can use their index.

function shapeOf(
  type: ShapeType,
  operator: GeometryOperator,
  operands: readonly Expression[],
  frame: Frame | undefined,
): Expression {
  return { ...operation(type, operator, operands), frame, meaning: { unit: 'deg' } };
}

const PART_INDEXES = { LONGITUDE: 0, LATITUDE: 1, RADIUS: 2 } as const;

function part(shape: Expression, name: keyof typeof PART_INDEXES): Expression {
  const given = operandsOf('POINT', shape) ?? operandsOf('CIRCLE', shape);
  return given?.[PART_INDEXES[name]] ?? operation('double', name, [shape]);
}

/** The coordinates of a point, or of a circle's centre. */
export function coordinatesOf(shape: Expression): [lon: Expression, lat: Expression] {
  return [part(shape, 'LONGITUDE'), part(shape, 'LATITUDE')];
}

/** A point counts as a circle of radius 0. */
export function radiusOf(shape: Expression): Expression {
  return shape.type === 'point' ? double(0) : part(shape, 'RADIUS');
}

export function makePoint(
  lon: Expression,
  lat: Expression,
  frame: Frame | undefined,
  reporter: Reporter,
): Expression {
  if (Math.abs(knownNumber(lat) ?? 0) > 90) {
    reporter.fail(
      lat.span,
      `A latitude must be between -90 and 90, not ${knownNumber(lat) ?? ''}`,
      'The longitude (RA) comes first.',
    );
  }
  const inHours = frame !== 'GALACTIC' && frame !== 'ECLIPTIC';
  return shapeOf(
    'point',
    'POINT',
    [asCoordinate(lon, inHours ? 15 : 1), asCoordinate(lat, 1)],
    frame,
  );
}

/** Text that was taken for a number may be sexagesimal, and would then match nothing without a word. */
function asCoordinate(value: Expression, degreesPerUnit: number): Expression {
  const [read] = value.kind === 'operation' && value.operator === 'CAST' ? value.operands : [];
  if (read?.kind !== 'operation' || read.operator !== 'NUMBER_OR_NULL') return value;
  return operation('double', 'COORDINATE_FROM_TEXT', [...read.operands, double(degreesPerUnit)]);
}

export function makeCircle(centre: Expression, radius: Expression, reporter: Reporter): Expression {
  const degrees = knownNumber(radius) ?? 0;
  if (degrees < 0 || degrees > 180)
    reporter.fail(radius.span, `A radius must be between 0 and 180 degrees, not ${degrees}`);
  return shapeOf('circle', 'CIRCLE', [...coordinatesOf(centre), radius], centre.frame);
}

export function makeBox(
  centre: Expression,
  sizes: readonly Expression[],
  reporter: Reporter,
): Expression {
  for (const size of sizes) {
    const degrees = knownNumber(size) ?? 1;
    if (degrees <= 0 || degrees >= 180) {
      reporter.fail(
        size.span,
        `A box's width and height must be above 0 and below 180 degrees, not ${degrees}`,
      );
    }
  }
  return shapeOf('polygon', 'BOX', [...coordinatesOf(centre), ...sizes], centre.frame);
}

export function makePolygon(
  vertices: readonly Expression[],
  span: Span,
  reporter: Reporter,
): Expression {
  if (vertices.length > MAX_POLYGON_VERTICES) {
    reporter.fail(span, `The polygon has more than the limit of ${MAX_POLYGON_VERTICES} vertices`);
  }
  const frame = vertices[0]?.frame;
  const coordinates = vertices.flatMap((vertex) => coordinatesOf(inFrame(vertex, frame)));
  return shapeOf('polygon', 'POLYGON', coordinates, frame);
}
