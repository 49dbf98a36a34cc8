import { didYouMean } from './suggestions';

it('never suggests the very name that was not found', () => {
  expect(didYouMean('program_id', ['program_id', 'programid'])).toBe('Did you mean "programid"?');
});
