"""Synthetic frames for the portal's viewer, and what astropy makes of them and of their cutouts."""
import io
import zipfile

import numpy as np
from astropy.io import fits
from astropy.wcs import WCS


def numbered(width, height):
    """Each pixel's value tells its place: x + 4000 y, counted from 1."""
    y, x = np.mgrid[1 : height + 1, 1 : width + 1]
    return (x + 4000 * y).astype("float32")


def header_for(shape, ra, dec, degrees=0):
    """Pixels of 0.1 arcsec, with east to the left and north turned anticlockwise."""
    cos, sin, size = np.cos(np.radians(degrees)), np.sin(np.radians(degrees)), 0.1 / 3600
    return fits.Header({
        "CTYPE1": "RA---TAN", "CTYPE2": "DEC--TAN", "CRVAL1": ra, "CRVAL2": dec,
        "CRPIX1": (shape[-1] + 1) / 2, "CRPIX2": (shape[-2] + 1) / 2, "BUNIT": "adu",
        "CD1_1": -size * cos, "CD1_2": -size * sin, "CD2_1": -size * sin, "CD2_2": size * cos,
    })


def write(folder):
    large, small = numbered(2400, 1800), numbered(120, 90)
    fits.writeto(f"{folder}/large.fits", large, header_for(large.shape, 0.001, -40, 30))
    for name, ra in [("a 1+", 150), ("b", 150.001), ("c", 200)]:
        fits.writeto(f"{folder}/{name}.fits", small, header_for(small.shape, ra, 10))
    cube = np.array([small, -small])
    science = fits.ImageHDU(cube, header_for(cube.shape, 20, 30), name="SCI")
    mask = fits.ImageHDU(np.full((9, 9), 7, "int16"), name="MASK")
    fits.HDUList([fits.PrimaryHDU(), science, mask]).writeto(f"{folder}/cube.fits")
    with open(f"{folder}/b.fits", "rb") as whole, open(f"{folder}/damaged.fits", "wb") as cut:
        cut.write(whole.read(10000))


def positions(path, pixels):
    return WCS(fits.getheader(path)).all_pix2world(pixels, 1).tolist()


def extent(source):
    """The first and last column and row of a numbered frame that a cutout has."""
    data = fits.getdata(source).astype(int)
    return [int(edge(part)) for part in (data % 4000, data // 4000) for edge in (np.min, np.max)]


def extents_in_zip(path):
    with zipfile.ZipFile(path) as archive:
        return {name: extent(io.BytesIO(archive.read(name))) for name in archive.namelist() if name.endswith(".fits")}
