import { pageAt, placeOf } from './pages';

function stamp(number: number, time = '2024-01-01T12:00:00Z') {
  const moment = new Date(time);
  return {
    identifier: `ivo://a.b/${1000 + number}`,
    created: moment,
    updated: moment,
    isDeleted: false,
  };
}

const START = placeOf({ metadataPrefix: 'oai_dc', from: '2024-01-01' });
const MANY = Array.from({ length: 200 }, (_, number) => stamp(number));

it('takes a day whole, and includes both ends', () => {
  const times = ['01T23:59:59', '02T00:00:00', '02T23:59:59', '03T00:00:00'];
  const stamps = times.map((time, number) => stamp(number, `2024-01-${time}Z`));
  const place = placeOf({ metadataPrefix: 'oai_dc', from: '2024-01-02', until: '2024-01-02' });
  expect(pageAt(place, stamps)).toEqual({ stamps: stamps.slice(1, 3) });
});

it('ends a list of several pages with an empty token', () => {
  const { stamps, resumption } = pageAt(START, MANY);
  expect(stamps).toEqual(MANY.slice(0, 100));
  expect(pageAt(placeOf({ resumptionToken: resumption?.token }), MANY)).toEqual({
    stamps: MANY.slice(100),
    resumption: { token: '', cursor: 100, completeListSize: 200 },
  });
});

it('keeps its span of time, and skips nothing when earlier records go', () => {
  const place = placeOf({ resumptionToken: pageAt(START, MANY).resumption?.token });
  const changed = [...MANY.slice(50, 150), stamp(300, '2020-01-01T00:00:00Z')];
  expect(pageAt(place, changed).stamps).toEqual(MANY.slice(100, 150));
});

it('refuses a token that was cut short', () => {
  const resumptionToken = pageAt(START, MANY).resumption?.token.slice(0, -8);
  expect(() => placeOf({ resumptionToken })).toThrow('no such resumptionToken');
});
