import { AdqlError, parse } from '@almagest/adql';
import { describeWith } from '../harness/needs';
import { dataFile } from '../harness/outside-data';
import { python } from '../harness/python';

interface Case {
  text: string;
  valid: boolean;
  functions: string[];
}

function objection({ text, functions }: Case, strict: boolean) {
  try {
    parse(text, { strict, functions });
    return undefined;
  } catch (error) {
    if (error instanceof AdqlError) return error.message;
    throw error;
  }
}

describeWith('python', 'adql-validation')("the IVOA's validation set", () => {
  let cases: Case[];
  beforeAll(async () => {
    cases = await python('references.validation_set', dataFile('adql'));
  });

  it('is judged as it says by the strict parser', () => {
    expect(cases).toHaveLength(196);
    const judged = cases.map((query) => ({ ...query, objection: objection(query, true) }));
    expect(judged.filter((query) => query.valid !== (query.objection === undefined))).toEqual([]);
  });

  it('has the same tree for each valid query without strict', () => {
    for (const { text, functions } of cases.filter(({ valid }) => valid)) {
      expect(parse(text)).toEqual(parse(text, { strict: true, functions }));
    }
  });
});
