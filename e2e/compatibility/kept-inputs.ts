// What the recorder gives to a release that has `apply`. All of it is synthetic, and each fixture keeps its own copy.

const frames = ['open', 'extended', 'withdrawn', 'corrected'].map((id, index) => ({
  id,
  ra: 10.5 + index,
  dec: -3.25,
}));

export const KEPT_INPUTS = {
  frames,
  corrections: [{ filehand: 'corrected.fits', grade: 'clouds' }],
  grades: [{ grade: 'clouds', meaning: 'A synthetic night with clouds' }],
  logo: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"><circle r="1"/></svg>',
  archive: {
    site: {
      name: 'Synthetic Archive',
      contact: { name: 'Archive desk', email: 'archive@obs.example' },
      acknowledgement: 'This work uses synthetic data.',
      logo: 'logo.svg',
    },
    tables: {
      'kept.frames': {
        source: 'kept',
        headers: true,
        updates: 'corrections.csv',
        columns: {
          grade: { description: 'A synthetic grade' },
          program: { expression: "'P3'" },
          day: { expression: "CAST('2020-01-01' AS TIMESTAMP)" },
        },
        embargo: { date: 'day', months: 9999, program: 'program', public: 'ra < 100' },
        foreign_keys: { columns: 'grade', table: 'kept.grades' },
      },
      'kept.grades': { source: 'grades.csv', key: 'grade', licence: { name: 'CC0' } },
    },
  },
  reason: 'A synthetic thesis',
  password: 'the password of a role',
};

export type KeptInputs = typeof KEPT_INPUTS;
