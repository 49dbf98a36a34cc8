import type { Comparator, Operator as ArithmeticOperator } from '../syntax/tree';

// Everything that an `Operation` node can do, each with its operands in order. The emitter has
// the SQL for each, and does not compile while one is missing.

export type Operator = ConditionOperator | ValueOperator | ConversionOperator | GeometryOperator;

export type ConditionOperator =
  | Comparator // left, right
  | 'AND' // one condition or more
  | 'OR' // one condition or more
  | 'NOT' // condition
  | 'IS_NULL' // value
  | 'IN_LIST' // value, then the items
  | 'IN_ARRAY' // value, array
  | 'UNEXAMINED' // condition: true if that is, but the planner does not look into it
  | 'IN_QUERY' // value, subquery
  | 'EXISTS' // subquery
  | 'LIKE' // text, pattern, escape character
  | 'ILIKE'; // text, pattern, escape character

export type ValueOperator =
  | ArithmeticOperator // left, right
  | 'NEGATE' // number
  | 'NOW' // none
  | 'ADD_DAYS' // time, days
  | 'SUBTRACT_DAYS' // time, days
  | 'DAYS_BETWEEN' // later time, earlier time
  | 'CASE' // every WHEN, then every THEN, then the ELSE
  | 'COALESCE' // one value or more
  | 'ELEMENT' // array, index from 1
  | 'VALID_PATTERN' // LIKE pattern, escape character: the pattern, or an error if it is malformed
  | 'WITH_COST'; // value: the same value, which PostgreSQL no longer takes to be free

/** Each converts its first operand to the type of the node. */
export type ConversionOperator =
  | 'CAST' // value
  | 'ROUND_TO_INTEGER' // number
  | 'NUMBER_OR_NULL' // text
  | 'NUMBER_OR_ERROR' // text
  | 'COORDINATE_FROM_TEXT' // text, the degrees in one unit of its sexagesimal form
  | 'TIME_FROM_TEXT' // text
  | 'SHAPE_FROM_TEXT' // text, name of the shape's type
  | 'TIME_TO_TEXT' // time
  | 'ARRAY_TO_TEXT' // array or shape
  | 'POLYGON_TO_STCS' // polygon
  | 'PAD_TO_LENGTH' // text
  | 'CUT_TO_LENGTH'; // text

/** Angles are in degrees. A separation is a `DISTANCE` node, and a depth is a `DEPTH` node. */
export type GeometryOperator =
  | 'POINT' // lon, lat
  | 'CIRCLE' // lon, lat, radius
  | 'BOX' // lon, lat, width, height
  | 'POLYGON' // lon and lat of each vertex
  | 'VERTICES' // the same, as they are: nothing checks that they make a polygon
  | 'LONGITUDE' // point or circle
  | 'LATITUDE' // point or circle
  | 'RADIUS' // circle
  | 'CHANGE_FRAME' // shape, name of its frame, name of the new frame
  | 'POLYGON_CENTROID' // polygon
  | 'BOUNDING_CIRCLE' // polygon
  | 'DISTANCE' // lon1, lat1, lon2, lat2
  | 'DISTANCE_BY_CALL' // the same, by a routine that PostgreSQL does not inline
  | 'DEPTH' // lon, lat, polygon: how far the point lies inside; negative outside
  | 'POINT_IN_CIRCLE' // separation, radius
  | 'POINT_IN_POLYGON' // lon, lat, polygon
  | 'CIRCLE_IN_CIRCLE' // separation, inner radius, outer radius
  | 'CIRCLE_IN_POLYGON' // depth of the centre, radius
  | 'POLYGON_IN_CIRCLE' // lon, lat, radius, polygon
  | 'POLYGON_IN_POLYGON' // inner, outer
  | 'CIRCLES_OVERLAP' // separation, one radius, the other radius
  | 'CIRCLE_OVERLAPS_POLYGON' // depth of the centre, radius
  | 'POLYGONS_OVERLAP' // one polygon, the other
  | 'ONE_IF' // one of the nine tests above: 1 or 0, as CONTAINS and INTERSECTS give
  | 'INDEX_SEARCH'; // indexed lon and lat, then the circle to search, or its lon, lat and radius
