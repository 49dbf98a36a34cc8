import type { Role } from '../access/roles';
import { planImport } from './import-plan';

const entry = { name: 'u1', programs: ['P1'], piOf: ['P1'] };
const grant = (role: Role) => ({ owner: 'u1', program: 'P1', role });
const revoked = (role: Role) => ({ ...grant(role), revokedBy: 'u2', revokedAt: new Date(0) });
const outsider = { name: 'u1', programs: [], piOf: [] };

it('adds a user who is listed twice once', () => {
  expect(planImport([entry, entry], [], [])).toMatchObject({
    newUsers: ['u1'],
    grants: [grant('member'), grant('pi')],
  });
});

it('adds nothing that is there', () => {
  expect(planImport([entry], [entry], [])).toMatchObject({ newUsers: [], grants: [] });
});

it('does not bring a removed member back, even as a PI', () => {
  expect(planImport([entry], [outsider], [revoked('member')])).toMatchObject({
    grants: [],
    withheld: [revoked('member')],
  });
});

it('does not give the role of PI back', () => {
  expect(planImport([entry], [{ ...entry, piOf: [] }], [revoked('pi')])).toMatchObject({
    grants: [],
    withheld: [revoked('pi')],
  });
});

it('names a PI whom the list has as a member, if it marks PIs at all', () => {
  const users = [{ name: 'u1', programs: ['P1'], piOf: ['P1'] }];
  const member = { name: 'u1', programs: ['P1'], piOf: [] };
  const successor = { name: 'u2', programs: ['P1'], piOf: ['P1'] };
  expect(planImport([member, successor], users, []).stayingPis).toEqual([
    { owner: 'u1', program: 'P1', role: 'pi' },
  ]);
  expect(planImport([member], users, []).stayingPis).toEqual([]);
});
