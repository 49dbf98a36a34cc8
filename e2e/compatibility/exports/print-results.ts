// Prints what the two libraries export, and what they give the programs. Its output with the
// build of release 0.1.0 is results.json.

import * as adql from '@almagest/adql';
import * as formats from '@almagest/formats';
import { useAdql } from './adql-program';
import { useFormats } from './formats-program';

function typesOfExports(library: object): object {
  return Object.fromEntries(Object.entries(library).map(([name, value]) => [name, typeof value]));
}

void useFormats().then((results) => {
  const exported = { adql: typesOfExports(adql), formats: typesOfExports(formats) };
  console.log(JSON.stringify({ exports: exported, adql: useAdql(), formats: results }));
});
