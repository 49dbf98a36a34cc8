"""What astropy selects from a KOA result file, without the service."""
import astropy.units as u
import numpy as np
from astropy.coordinates import SkyCoord
from astropy.table import Table
from astropy.wcs import WCS


def searches(path):
    """Conditions around the file's own frames, each with the koaids that meet it."""
    table = Table.read(path, format="ascii.ipac")
    ra, dec = (np.ma.filled(table[name].astype(float), np.nan) for name in ("ra", "dec"))
    # A declination past the pole comes down on its other side.
    over = dec > 90
    sky = SkyCoord(np.where(over, ra + 180, ra), np.where(over, 180 - dec, dec), unit="deg")
    koaids, days = (np.array(table[name], dtype=str) for name in ("koaid", "date_obs"))

    placed = np.flatnonzero(np.isfinite(ra) & np.isfinite(dec) & ~over)
    picked = [*placed[:: len(placed) // 3], placed[np.argmin(ra[placed])], placed[np.argmax(dec[placed])]]
    found = []
    for index in picked:
        for size in (0.01, 25):
            for shape, inside in shapes(sky, ra[index], dec[index], size):
                found.append((f"contains(point('icrs', ra, dec), {shape}) = 1", inside))

    for index in picked[:2]:
        day, part = days[index], koaids[index][7:14]
        found += [
            (f"koaid like '%{part}%'", np.char.find(koaids, part) >= 0),
            (f"date_obs = to_date('{day}', 'YYYY-MM-DD')", days == day),
            (f"date_obs >= '{day}'", days >= day),
            (f"date_obs < to_date('{day} 03:00:0', 'yyyy-mm-dd HH24:MI:SS')", days <= day),
        ]
    return [{"where": where, "koaids": sorted(koaids[inside])} for where, inside in found]


def shapes(sky, ra, dec, size):
    plane = WCS(naxis=2)
    plane.wcs.ctype, plane.wcs.crval, plane.wcs.lonpole = ["RA---TAN", "DEC--TAN"], [ra, dec], 180
    x, y = plane.wcs_world2pix(sky.ra.deg, sky.dec.deg, 1)
    separation = sky.separation(SkyCoord(ra, dec, unit="deg"))
    near = separation < 90 * u.deg
    half_width, half_height = np.degrees(np.tan(np.radians([size / 2, size / 4])))
    diamond = plane.wcs_pix2world([[size, 0], [0, size], [-size, 0], [0, -size]], 1)

    yield f"circle('icrs', {ra} {dec}, {size})", separation <= size * u.deg
    yield f"box('icrs', {ra}, {dec}, {size}, {size / 2})", near & (abs(x) <= half_width) & (abs(y) <= half_height)
    yield f"polygon('icrs', {' '.join(map(str, diamond.flat))})", near & (abs(x) + abs(y) <= size)
