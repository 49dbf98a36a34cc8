// What the publishing registry keeps between harvests: the tables' coverage, and its records' datestamps.

export { unionOf, type Coverage, type Selection } from './coverage';
export { stampRecords, type Stamp, type Stamps } from './datestamps';
export { asciiMoc } from './moc';
export { Surveyor } from './surveyor';
