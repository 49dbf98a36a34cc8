import { shared } from '../harness/shared';
import { newUserWith, userCommand } from '../harness/users';
import { PyKoa } from './pykoa-client';

const LEVEL_0 = '/koadata10/NIRC2/20240110/lev0/N2.20240110';
const FRAME = 'instrument=NIRC2&koaid=N2.20240110.18600.fits';
const getKoa = (second: number) =>
  `GET cgi-bin/getKOA/nph-getKOA?return_mode=json&filehand=${LEVEL_0}.${second}.fits +cookie`;

/** What PyKOA 1.7.2 sent for the calls below. USER, ADQL and JOB stand for what differs between runs. */
const RECORDED = [
  'GET cgi-bin/KoaAPI/nph-koaLogin?userid=USER&password=a%2520b%2526c%253D%252541%252B%25C3%25BC%2F%2523%253F',
  'GET cgi-bin/KoaAPI/nph-makeQuery?instrument=nirc2&datetime=2024-01-10+05%3A00%3A00%2F&pos=circle+83.82+-5.39+0.5',
  'POST TAP/async request=doQuery&lang=ADQL&phase=RUN&format=csv&maxrec=-1&debug=1&query=ADQL +cookie',
  'GET tap/async/JOB',
  'GET tap/async/JOB/results/result',
  getKoa(18600),
  `GET cgi-bin/KoaAPI/nph-getL1list?${FRAME}&filehand=${LEVEL_0}.18600.fits +cookie`,
  `GET cgi-bin/KoaAPI/nph-dnloadL1data?${FRAME}&filehand=/koadata10/NIRC2/20240110/lev1/N2.20240110.18600_drp.fits +cookie`,
  `GET cgi-bin/KoaAPI/nph-getCaliblist?${FRAME} +cookie`,
  `GET cgi-bin/KoaAPI/nph-getCaliblist?${FRAME}&format=ipac +cookie`,
  ...[10800, 51666, 13400, 16000].map(getKoa),
];

it('our client sends what PyKOA was seen to send, with a password of odd characters', async () => {
  const [{ name }, password] = [await newUserWith({ piOf: ['P001N2'] }), 'a b&c=%41+ü/#?'];
  expect((await userCommand(password, 'password', name)).status).toBe(0);

  const koa = await new PyKoa(`${shared.url}/`).login(name, password);
  const rows = await koa.rows({
    instrument: 'nirc2',
    datetime: '2024-01-10 05:00:00/',
    pos: 'circle 83.82 -5.39 0.5',
  });
  expect((await koa.download(rows, { calibfile: true, lev1file: true })).errors).toEqual([]);

  const sent = koa.sent.map((line) =>
    line
      .replace(name, 'USER')
      .replace(/query=\S+/, 'query=ADQL')
      .replace(/[0-9a-f]{32}-[0-9a-f]{64}/, 'JOB'),
  );
  // The job is asked for until it has ended.
  expect(sent.filter((line, index) => line !== sent[index - 1])).toEqual(RECORDED);
});

it('our client pastes odd paths as PyKOA was seen to', async () => {
  const koa = new PyKoa(`${shared.url}/`);
  const names = ['Kp+clear', 'Kp clear', 'a&b=c', '50%', 'a%2Bb', "it's; ü?"];
  await koa.download(
    names.map((koaid) => ({ koaid, instrume: 'X', filehand: `/odd/${koaid}.fits` })),
  );
  expect(koa.sent.map((line) => line.split('/odd/')[1])).toEqual([
    'Kp+clear.fits',
    'Kp%20clear.fits',
    'a&b=c.fits',
    '50%25.fits',
    'a%2Bb.fits',
    "it's;%20%C3%BC?.fits",
  ]);
});
