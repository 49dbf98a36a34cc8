import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Example } from '@almagest/archive';
import type { Field, IncomingTable, Row } from '@almagest/formats';

const CREDIT =
  'as shipped with d3-celestial (Olaf Frohn, BSD-3-Clause), whose positions are rounded to 0.0001 deg';

/** d3-celestial has moved the stars from the catalogue's own epoch, J1991.25, by their proper motions. */
const STARS_EPOCH = 'J2000.0';

function position(epoch?: string): Field[] {
  const angle = {
    type: 'double',
    unit: 'deg',
    coordinateSystem: { system: 'ICRS', epoch },
  } as const;
  return [
    { name: 'ra', ...angle, description: 'Right ascension, J2000' },
    { name: 'dec', ...angle, description: 'Declination, J2000' },
  ];
}

const VISUAL_MAGNITUDE: Field = {
  name: 'vmag',
  type: 'double',
  unit: 'mag',
  ucd: 'phot.mag;em.opt.V',
  description: 'Apparent visual magnitude',
};

/** A table whose rows the build has written beside this file. */
function extracted(name: string, description: string, fields: readonly Field[]): IncomingTable {
  async function* rows(): AsyncGenerator<Row[]> {
    const all = JSON.parse(await readFile(join(__dirname, `${name}.json`), 'utf8')) as Row[];
    while (all.length > 0) yield all.splice(0, 10_000);
  }
  return { fields, description, rows };
}

export function hipparcosTable(): IncomingTable {
  return extracted(
    'hipparcos',
    `The stars of ESA's Hipparcos catalogue, from its XHIP compilation (Anderson and Francis 2012), ${CREDIT}.`,
    [
      {
        name: 'hip',
        type: 'int',
        ucd: 'meta.id;meta.main',
        description: 'Number in the Hipparcos catalogue',
      },
      ...position(STARS_EPOCH),
      VISUAL_MAGNITUDE,
      {
        name: 'b_v',
        type: 'double',
        unit: 'mag',
        ucd: 'phot.color;em.opt.B;em.opt.V',
        description: 'Colour index B-V',
      },
      { name: 'name', type: 'text', unicode: true, ucd: 'meta.id', description: 'Proper name' },
      {
        name: 'bayer',
        type: 'text',
        unicode: true,
        ucd: 'meta.id.part',
        description: 'Bayer letter',
      },
      { name: 'flamsteed', type: 'text', ucd: 'meta.id.part', description: 'Flamsteed number' },
      {
        name: 'constellation',
        type: 'text',
        ucd: 'meta.id.part',
        description: 'Constellation, for stars that have a designation',
      },
      {
        name: 'hd',
        type: 'text',
        ucd: 'meta.id.cross',
        description: 'Name in the Henry Draper catalogue, for stars that have a designation',
      },
    ],
  );
}

export function messierTable(): IncomingTable {
  return extracted(
    'messier',
    `The Messier objects, from H. Frommert's list at SEDS, ${CREDIT}. The list itself has them to an arcminute at best.`,
    [
      { name: 'name', type: 'text', ucd: 'meta.id;meta.main', description: 'Messier designation' },
      {
        name: 'designation',
        type: 'text',
        ucd: 'meta.id.cross',
        description: 'Name in the NGC or another catalogue',
      },
      {
        name: 'common_name',
        type: 'text',
        unicode: true,
        ucd: 'meta.id',
        description: 'Popular name',
      },
      { name: 'kind', type: 'text', ucd: 'src.class', description: 'Kind of object' },
      ...position(),
      VISUAL_MAGNITUDE,
      {
        name: 'major_axis',
        type: 'double',
        unit: 'arcmin',
        ucd: 'phys.angSize',
        description: 'Apparent length',
      },
      {
        name: 'minor_axis',
        type: 'double',
        unit: 'arcmin',
        ucd: 'phys.angSize',
        description: 'Apparent width',
      },
    ],
  );
}

export const HIPPARCOS_EXAMPLES: readonly Example[] = [
  {
    name: 'The Pleiades, by colour and magnitude',
    query:
      "SELECT hip, name, ra, dec, vmag, b_v\nFROM hipparcos\nWHERE CONTAINS(POINT('ICRS', ra, dec), CIRCLE('ICRS', 56.75, 24.12, 2)) = 1\nORDER BY vmag",
  },
  {
    name: 'The stars that the eye can see',
    query: 'SELECT hip, name, ra, dec, vmag, b_v\nFROM hipparcos\nWHERE vmag < 6\nORDER BY vmag',
  },
];

export const MESSIER_EXAMPLES: readonly Example[] = [
  {
    name: "Messier's galaxies, the largest first",
    query: "SELECT *\nFROM messier\nWHERE kind LIKE '%galaxy'\nORDER BY major_axis DESC",
  },
  {
    name: 'How many Messier objects of each kind',
    query: 'SELECT kind, COUNT(*) AS objects\nFROM messier\nGROUP BY kind\nORDER BY objects DESC',
  },
];
