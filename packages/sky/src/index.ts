export {
  aboutCoordinates,
  APPARENT,
  frameInComments,
  converterFrom,
  FRAME_NAMES,
  frameMentioned,
  ICRS,
  readFrameName,
} from './frames/frame-names';
export { toIcrs, type Frame } from './frames/frames';
export { footprintAround } from './mosaic';
export type { PixelBox } from './regions/extent';
export { pixelsIn } from './regions/pixels-in';
export { circleRegion, polygonRegion, rangeRegion, type Region } from './regions/region';
export { separation, type SkyPoint } from './sphere';
export { secondsAheadOfUtc, type TimeScale } from './time/time-scales';
export { footprintOf, type Footprint } from './wcs/footprint';
export type { Keywords } from './wcs/keywords';
export { readWcs, type WcsReading } from './wcs/read-wcs';
export type { Wcs } from './wcs/wcs';
export {
  degreesPer,
  POSITION_UNITS,
  readNumber,
  showsDegrees,
  unitNamed,
  unitsMentioned,
  type Axis,
  type PositionUnit,
} from './written/angles';
export { readLoneAngle, type WrittenAngle } from './written/lone-angle';
export { inPlainCharacters } from './written/plain-characters';
export { PositionError } from './written/position-error';
export {
  isCoarse,
  readCoordinates,
  readPosition,
  type Conventions,
  type WrittenPosition,
} from './written/position';
export { withoutErrors } from './written/surroundings';
