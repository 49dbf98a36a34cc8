import type { Descriptor } from '@almagest/ingest';

// These rules are Almagest's own, since KOA does not publish its rules for NIRC2.
// docs/nirc2.md gives the reasons, and a test keeps the descriptor there equal to them.

const OPTICS = ['camname', 'filter', 'grsname', 'slitname', 'naxis1', 'naxis2'];

const FLATS = { role: 'flat', match: OPTICS, within: [], days: 14, take: 10 } as const;

export const CALIBRATION_RULES: Descriptor['calibrations'] = {
  time: 'utdatetime',
  for: "koaimtyp = 'object'",
  kinds: [
    {
      name: 'dark',
      role: 'dark',
      where: "koaimtyp = 'dark'",
      match: ['coadds', 'sampmode', 'multisam', 'naxis1', 'naxis2'],
      within: [{ column: 'itime', amount: 0.005, isPercent: false }],
      days: 3,
      take: 10,
    },
    { name: 'lamp_on', where: "koaimtyp = 'flatlamp'", ...FLATS },
    { name: 'lamp_off', where: "koaimtyp = 'flatlampoff'", ...FLATS },
    {
      name: 'arc',
      role: 'calibration',
      where: "koaimtyp = 'arclamp'",
      for: "koaimtyp = 'object' AND grsname <> 'clear'",
      match: OPTICS,
      within: [],
      days: 1,
      take: 4,
    },
  ],
};
