import type { Licence } from '@almagest/archive';
import { requiredText, section, text } from '../yaml/values';
import type { Feature } from './feature';

// A table that others contributed has terms of its own. They are written like the site's.

export const LICENCE_ENTRY = section('licence', {
  name: requiredText('licence').describe('Such as CC-BY-4.0.'),
  url: text('The url of licence')
    .refine(
      (url) => /^https?:\/\/\S+$/.test(url) && URL.canParse(url),
      'The url of licence must be an address that begins with https:// or http://',
    )
    .optional(),
});

export const licence: Feature<Licence> = {
  label: 'Licence',
  summarize: ({ name }) => name,
  schema: () => LICENCE_ENTRY.describe("It takes the place of the site's."),
  check: (value) => value,
};

export const acknowledgement: Feature<string> = {
  label: 'Credit',
  summarize: (sentence) => sentence,
  schema: () =>
    text('The acknowledgement')
      .trim()
      .describe("What a paper that uses this table should say, after the site's."),
  check: (value) => value,
};
