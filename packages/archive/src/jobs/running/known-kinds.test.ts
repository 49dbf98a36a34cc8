import * as declared from '../kinds/all';

it('gives each kind of job a name of its own that BullMQ takes in an id', () => {
  const names = Object.values(declared).map(({ name }) => name);
  expect(names.filter((name) => !/^[a-z]+(-[a-z]+)*$/.test(name))).toEqual([]);
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});
