import type { FieldType } from '@almagest/formats';
import type { PublishedColumn, PublishedTable, TableName } from '../metadata';

export const OBSCORE: TableName = { schema: 'ivoa', name: 'obscore' };

export function isObscore({ schema, name }: TableName): boolean {
  return schema === OBSCORE.schema && name === OBSCORE.name;
}

/** Whether this is the `ivoa.obscore` that Almagest makes from other tables. An operator may publish their own instead. */
export function isMappedObscore(table: PublishedTable): boolean {
  return isObscore(table) && table.origin === 'standard';
}

type Row = readonly [
  name: string,
  type: FieldType,
  ucd: string,
  utype: string,
  description: string,
  unit?: string,
];

const [SPACE, TIME, SPECTRUM] = ['Char.SpatialAxis', 'Char.TimeAxis', 'Char.SpectralAxis'];

/** The mandatory columns of ObsCore 1.1, and the release date. */
// prettier-ignore
const ROWS: readonly Row[] = [
  ['dataproduct_type', 'text', 'meta.code.class', 'ObsDataset.dataProductType', 'Kind of data, such as image or spectrum'],
  ['calib_level', 'int', 'meta.code;obs.calib', 'ObsDataset.calibLevel', 'How far it is processed, from 0 (raw) to 4'],
  ['obs_collection', 'text', 'meta.id', 'DataID.collection', 'Collection that it belongs to'],
  ['obs_id', 'text', 'meta.id', 'DataID.observationID', 'Name of the observation'],
  ['obs_publisher_did', 'text', 'meta.ref.ivoid', 'Curation.publisherDID', 'Identifier of the dataset, and its ID for DataLink'],
  ['access_url', 'text', 'meta.ref.url', 'Access.reference', 'Where to download it'],
  ['access_format', 'text', 'meta.code.mime', 'Access.format', 'Media type of the download'],
  ['access_estsize', 'long', 'phys.size;meta.file', 'Access.size', 'Rough size of the download', 'kbyte'],
  ['target_name', 'text', 'meta.id;src', 'Target.name', 'What was observed'],
  ['s_ra', 'double', 'pos.eq.ra', `${SPACE}.Coverage.Location.Coord.Position2D.Value2.C1`, 'Right ascension of the centre, ICRS', 'deg'],
  ['s_dec', 'double', 'pos.eq.dec', `${SPACE}.Coverage.Location.Coord.Position2D.Value2.C2`, 'Declination of the centre, ICRS', 'deg'],
  ['s_fov', 'double', 'phys.angSize;instr.fov', `${SPACE}.Coverage.Bounds.Extent.diameter`, 'Diameter of a circle around the field', 'deg'],
  ['s_region', 'polygon', 'pos.outline;obs.field', `${SPACE}.Coverage.Support.Area`, 'Outline of the field, ICRS'],
  ['s_resolution', 'double', 'pos.angResolution', `${SPACE}.Resolution.Refval.value`, 'Width of a point source at half its peak', 'arcsec'],
  ['s_xel1', 'long', 'meta.number', `${SPACE}.numBins1`, 'Pixels along the first spatial axis'],
  ['s_xel2', 'long', 'meta.number', `${SPACE}.numBins2`, 'Pixels along the second spatial axis'],
  ['t_min', 'double', 'time.start;obs.exposure', `${TIME}.Coverage.Bounds.Limits.StartTime`, 'Start, as a modified Julian date', 'd'],
  ['t_max', 'double', 'time.end;obs.exposure', `${TIME}.Coverage.Bounds.Limits.StopTime`, 'End, as a modified Julian date', 'd'],
  ['t_exptime', 'double', 'time.duration;obs.exposure', `${TIME}.Coverage.Support.Extent`, 'Exposure time in all', 's'],
  ['t_resolution', 'double', 'time.resolution', `${TIME}.Resolution.Refval.value`, 'Shortest time that is resolved', 's'],
  ['t_xel', 'long', 'meta.number', `${TIME}.numBins`, 'Steps along the time axis'],
  ['em_min', 'double', 'em.wl;stat.min', `${SPECTRUM}.Coverage.Bounds.Limits.LoLimit`, 'Shortest wavelength, in vacuum', 'm'],
  ['em_max', 'double', 'em.wl;stat.max', `${SPECTRUM}.Coverage.Bounds.Limits.HiLimit`, 'Longest wavelength, in vacuum', 'm'],
  ['em_res_power', 'double', 'spect.resolution', `${SPECTRUM}.Resolution.ResolPower.refVal`, 'Spectral resolving power'],
  ['em_xel', 'long', 'meta.number', `${SPECTRUM}.numBins`, 'Steps along the spectral axis'],
  ['o_ucd', 'text', 'meta.ucd', 'Char.ObservableAxis.ucd', 'UCD of the measured quantity'],
  ['pol_states', 'text', 'meta.code;phys.polarization', 'Char.PolarizationAxis.stateList', 'States of polarisation, between slashes'],
  ['pol_xel', 'long', 'meta.number', 'Char.PolarizationAxis.numBins', 'Number of states of polarisation'],
  ['facility_name', 'text', 'meta.id;instr.tel', 'Provenance.ObsConfig.Facility.name', 'Telescope or observatory'],
  ['instrument_name', 'text', 'meta.id;instr', 'Provenance.ObsConfig.Instrument.name', 'Instrument'],
  ['obs_release_date', 'timestamp', 'time.release', 'Curation.releaseDate', 'When it becomes public'],
];

export const OBSCORE_COLUMNS: readonly PublishedColumn[] = ROWS.map(
  ([name, type, ucd, utype, description, unit], index) => ({
    name,
    // The view is a translated SELECT, whose columns the translator calls c1, c2 and so on.
    storedAs: `c${index + 1}`,
    type,
    xtype: type === 'polygon' ? 'adql:REGION' : undefined,
    unit,
    ucd,
    utype: `obscore:${utype}`,
    description,
    principal: true,
    std: true,
  }),
);
