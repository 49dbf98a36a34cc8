import { around, clock, onSky, real, rounded, since, text, when, type Source } from './column';
import type { Frame } from './frames';
import { sexagesimal, siderealTime, signedSexagesimal, type Pointing } from './pointing';
import { INSTRUMENT_ANGLE } from './schedule';

function pointed(key: keyof Pointing): Source {
  return ({ pointing }) => rounded(pointing?.[key], 5);
}

function airmass({ pointing }: Frame): number | undefined {
  return pointing && rounded(1 / Math.sin((pointing.elevation * Math.PI) / 180), 5);
}

function logged(source: Source): Source {
  return when(({ night }) => night.hasWeatherLog, source);
}

function weather(
  key: 'temperature' | 'humidity' | 'seeing',
  offset: number,
  spread: number,
): Source {
  return ({ night }, random) => rounded(night[key] + offset + random.between(-spread, spread), 2);
}

export const TELESCOPE_COLUMNS = [
  text('telescop', 'Telescope', 'Keck II', 'instr.tel'),
  text('focalstn', 'Focus in use', 'lnas (left nasmyth)'),
  real('airmass', 'Airmass at the start', airmass, 'obs.airMass'),
  real('az deg', 'Azimuth of the telescope', pointed('azimuth'), 'pos.az.azi'),
  real('el deg', 'Elevation of the telescope', pointed('elevation'), 'pos.az.alt'),
  real('ha deg', 'Hour angle', pointed('hourAngle'), 'pos.eq.ha'),
  real('parang deg', 'Parallactic angle of the target', pointed('parallacticAngle')),
  real('parantel deg', 'Parallactic angle of the telescope', pointed('parallacticAngle')),
  text('lst', 'Sidereal time at the telescope', ({ time }) => sexagesimal(siderealTime(time) / 15)),
  text(
    'cra',
    'Right ascension as text, in hours',
    ({ pointing }) => pointing && sexagesimal(pointing.ra / 15),
  ),
  text(
    'cdec',
    'Declination as text, in degrees',
    ({ pointing }) => pointing && signedSexagesimal(pointing.dec),
  ),
  real('equinox yr', 'Equinox of the coordinates', 2000, 'time.equinox'),
  text('radecsys', 'Frame of the coordinates', 'ICRS', 'pos.frame'),
  real('raoff arcsec', 'Offset from the target, to the east', ({ dither }) =>
    rounded(dither[0], 2),
  ),
  real('decoff arcsec', 'Offset from the target, to the north', ({ dither }) =>
    rounded(dither[1], 2),
  ),
  text('dtrack', 'Whether a moving target is followed', 'disabled'),
  real('dra', 'Extra tracking rate in right ascension', 0),
  real('ddec arcsec/s', 'Extra tracking rate in declination', 0),
  real('calocal arcsec', 'Local pointing correction in azimuth', around(0, 12, 1)),
  real('celocal arcsec', 'Local pointing correction in elevation', around(0, 12, 1)),
  text('axestat', "State of the telescope's axes", onSky('tracking', 'not controlling')),
  text('dcsstat', "State of the telescope's drives", onSky('tracking', 'standby')),
  text('domestat', 'State of the dome', onSky('tracking', 'standby')),
  real('domeposn deg', 'Azimuth of the dome', pointed('azimuth')),
  text('rotmode', 'What the rotator holds still', onSky('position angle', 'stationary')),
  real('rotposn deg', 'Angle of the rotator on the sky', ({ rotator }) => rotator),
  real('rotdest deg', 'Angle on the sky that was asked for', ({ rotator }) => rotator),
  real('rotpposn deg', 'Mechanical angle of the rotator', pointed('parallacticAngle')),
  real('rotpdest deg', 'Mechanical angle that was asked for', pointed('parallacticAngle')),
  real('rotcalan deg', 'Zero point of the rotator', 0),
  real('rotrefan deg', 'Reference angle of the rotator', 0),
  real('instangl deg', 'Angle between pointing origin and instrument', INSTRUMENT_ANGLE),
  text('instflip', "Whether the instrument's y axis is mirrored", 'no'),
  ...['', '1', '2', '3'].flatMap((n) => {
    const origin = n ? `spare pointing origin ${n}` : 'the pointing origin';
    return [
      text(`poname${n}`, `Name of ${origin}`, n ? null : 'NIRC2'),
      real(`poxpos${n} mm`, `Place of ${origin}, x`, n ? null : since(2015, around(0, 0.02, 5))),
      real(`poypos${n} mm`, `Place of ${origin}, y`, n ? null : since(2015, around(0, 0.02, 5))),
    ];
  }),
  real('secfocus mm', 'Piston of the secondary mirror', around(-0.9, 0.3)),
  real('secthetx arcsec', 'Tilt of the secondary mirror about x', around(-110, 20, 1)),
  real('secthety arcsec', 'Tilt of the secondary mirror about y', around(-385, 20, 1)),
  real('telfocus mm', 'Focus setting of the telescope', around(0.3, 0.2)),
  real('targwave um', 'Wavelength for which the target is centred', ({ filter }) => filter.centre),
  real('guidwave um', 'Wavelength of the guider', 0.705),
  real(
    'guidfwhm arcsec',
    'Width of the guide star',
    logged(onSky(weather('seeing', 0, 0.15))),
    'instr.obsty.seeing',
  ),
  text('guidtime', 'When the guide star was measured, in UT', ({ time }) => clock(time - 20_000)),
  real(
    'tubetemp',
    "Temperature of the telescope's tube, in Celsius",
    weather('temperature', 0.8, 0.3),
  ),
  real('wxdomtmp', 'Temperature in the dome, in Celsius', weather('temperature', 0.5, 0.4)),
  real('wxouttmp', 'Temperature outside, in Celsius', weather('temperature', 0, 1)),
  real('wxdwpt', 'Dew point, in Celsius', weather('temperature', -22, 3)),
  real('wxdomhum %', 'Humidity in the dome', weather('humidity', 2, 2)),
  real('wxouthum %', 'Humidity outside', weather('humidity', 0, 3)),
  real('wxpress hPa', 'Air pressure', around(617, 2, 2), 'phys.pressure'),
  real('wxwndir deg', 'Direction of the wind', logged(around(90, 60, 0))),
  real('wxwndsp', 'Speed of the wind, in miles an hour', logged(around(12, 10, 1))),
  text('wxtime', 'When the weather was measured, in UT', ({ time }) => clock(time - 30_000)),
];
