import { relocate } from './relocation';

const relocated = (text: string, basePath: string) =>
  relocate(Buffer.from(text), basePath).toString();

it.each(['', '/vo/archive'])('puts %j before every address', (basePath) => {
  expect(
    relocated(
      '<a href="/almagest-base-path/">α</a><img src="/almagest-base-path/a.svg">',
      basePath,
    ),
  ).toBe(`<a href="${basePath}/">α</a><img src="${basePath}/a.svg">`);
});

it("finds an address that is cut between two scripts of a page's data", () => {
  const script = (data: string) => `<script>self.__next_f.push([1,"${data}"])</script>`;
  expect(relocated(script('3:/almagest-ba') + script('se-path/a.js'), '/vo')).toBe(
    script('3:/vo/a.js'),
  );
});

it('keeps bytes that are not text', () => {
  const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  expect(relocate(bytes, '/vo')).toEqual(bytes);
});
