import { csvLine } from './csv';

it('quotes only what needs it, and lets no text become a formula', () => {
  expect(csvLine(['a b', 'a,"b"', undefined, -1.5, '=1+1', ' @x', '-5'])).toBe(
    `a b,"a,""b""",,-1.5,"'=1+1","' @x","'-5"`,
  );
});
