"""What astropy sees in the files that the portal's viewer reads."""
import numpy as np
from astropy.io import fits
from astropy.wcs import WCS


def binned(path, HDU=0, PLANE=0, X=0, Y=0, WIDTH=None, HEIGHT=None, BIN=1):
    data = fits.getdata(path, HDU).astype(float)
    window = data.reshape(-1, *data.shape[-2:])[PLANE, Y:, X:][:HEIGHT, :WIDTH]
    means = [np.nanmean(window[y : y + BIN, x : x + BIN]) for y in range(0, window.shape[0], BIN) for x in range(0, window.shape[1], BIN)]
    return [None if np.isnan(mean) else mean for mean in means]


def look(windows, places):
    """The means of each window, and the ICRS position of the pixel (30, 20) of each HDU."""
    positions = [WCS(fits.getheader(path, hdu)).celestial.pixel_to_world(29, 19).icrs for path, hdu in places]
    return [[binned(path, **window) for path, window in windows], [[each.ra.deg, each.dec.deg] for each in positions]]
