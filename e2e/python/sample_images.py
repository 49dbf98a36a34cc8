"""Measures the sample's synthetic images with astropy."""
import numpy as np
from astropy.io import fits
from astropy.wcs import WCS
from astropy.wcs.utils import proj_plane_pixel_scales
from scipy import ndimage


def read(path):
    with fits.open(path) as hdus:
        hdus.verify("exception")
        return hdus[0].header, hdus[0].data.astype(float)


def geometry(paths):
    """For each file, where its WCS puts it on the sky, or None if it has no celestial WCS."""
    return [geometry_of(read(path)[0]) for path in paths]


def geometry_of(header):
    assert "synthetic" in header["ORIGIN"]
    wcs = WCS(header)
    if not wcs.has_celestial:
        return None
    middle = (header["NAXIS1"] - 1) / 2
    centre, above, left = (wcs.pixel_to_world(middle + x, middle + y).icrs for x, y in [(0, 0), (0, 50), (-50, 0)])
    return {
        "centre": [centre.ra.deg, centre.dec.deg],
        "width": 3600 * proj_plane_pixel_scales(wcs)[0] * header["NAXIS1"],
        "angles": [centre.position_angle(point).deg for point in (above, left)],
        "corners": wcs.calc_footprint(center=False).tolist(),
    }


def brightest_stars(paths):
    """For each file, the sky positions of its stars that are well inside it, the brightest first."""
    found = []
    for path in paths:
        header, data = read(path)
        smooth = ndimage.gaussian_filter(data - np.median(data), 1)
        is_peak = (smooth == ndimage.maximum_filter(smooth, 7)) & (smooth > 400)
        peaks = sorted(np.argwhere(is_peak[4:-4, 4:-4]) + 4, key=lambda at: -smooth[tuple(at)])
        stars = []
        for y, x in peaks:
            box = smooth[y - 3 : y + 4, x - 3 : x + 4]
            dy, dx = ndimage.center_of_mass(np.clip(box - box.max() / 3, 0, None))
            stars.append([float(angle) for angle in WCS(header).pixel_to_world_values(x - 3 + dx, y - 3 + dy)])
        found.append(stars)
    return found


def scatter(image):
    """The standard deviation of the sky, judged by the median so that stars do not count."""
    return 1.4826 * np.median(np.abs(image - np.median(image)))


def reduce(frame, darks, lamp_on, lamp_off, product):
    """Calibrates a frame, and compares the result with the raw frame and with the archive's product."""
    mean = lambda paths: np.mean([read(path)[1] for path in paths], axis=0)
    raw, flat = read(frame)[1], mean(lamp_on) - mean(lamp_off)
    reduced = (raw - mean(darks)) / (flat / flat.mean())
    return {
        "scatter": {"raw": scatter(raw), "reduced": scatter(reduced)},
        "largestDifference": np.abs(reduced - read(product)[1]).max(),
    }
