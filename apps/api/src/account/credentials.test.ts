import { readCredentials } from './credentials';

const form = (fields: Record<string, string>) => ({
  fields: Object.entries(fields),
  files: new Map(),
});

it('keeps a password exactly as it was sent', () => {
  expect(readCredentials(form({ USERNAME: 'observer', password: ' pä:ss ' }))).toEqual({
    name: 'observer',
    password: ' pä:ss ',
  });
});

it('names what is missing', () => {
  expect(() => readCredentials(undefined)).toThrow('username is missing');
  expect(() => readCredentials(form({ username: 'observer' }))).toThrow('password is missing');
});
