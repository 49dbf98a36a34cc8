"""Finds frames with pyvo's clients, and checks what the file routes give."""
import hashlib
import io
import struct
import urllib.request
import zipfile
import zlib

import numpy as np
import pyvo
from astropy.io import fits
from astropy.time import Time
from pyvo.dal.adhoc import DatalinkResults, DatalinkService
from pyvo.dal.sia2 import SIAService


def digest(data):
    return hashlib.sha256(data).hexdigest()


def read(url):
    return urllib.request.urlopen(url).read()


def find_frame(url, ra, dec, koaid):
    [row] = [row for row in pyvo.dal.SCSService(f"{url}/scs/koa_nirc2").search((ra, dec), 0.001) if row.id == koaid]
    night = (Time("2014-09-06T00:00"), Time("2014-09-07T00:00"))
    images = SIAService(f"{url}/sia").search(pos=(ra, dec, 0.0001), time=night, band=(1e-6, 5e-6), instrument="NIRC2")
    [image] = [image for image in images if image.obs_id == koaid]
    links = next(iter(pyvo.dal.TAPService(f"{url}/tap").run_async(f"select filehand from koa_nirc2 where koaid = '{koaid}'").iter_datalinks()))
    by_id = DatalinkService(f"{url}/datalink").run_sync(image.obs_publisher_did)
    by_row = DatalinkResults.from_result_url(f"{url}/datalink?ID={row['filehand']}")
    this = lambda found: digest(read(next(found.bysemantics("#this", include_narrower=False)).access_url))
    with fits.open(io.BytesIO(read(image.access_url))) as frame:
        frame.verify("exception")
        header = frame[0].header
    return {
        "position": [row.pos.ra.deg, row.pos.dec.deg],
        "digests": [digest(read(image.access_url)), this(image.getdatalink()), this(links), this(by_id), this(by_row)],
        "semantics": [link.semantics for link in by_id],
        "header": [header["KOAID"], header["ORIGIN"]],
    }


def unzip(url):
    with zipfile.ZipFile(io.BytesIO(read(url))) as archive:
        return {name: archive.read(name).decode("latin1") for name in archive.namelist()}


def write_images(folder):
    """A bright source near the first pixel of a noisy sky, in several layouts."""
    y, x = np.mgrid[:600, :1100]
    image = 1000 + np.random.default_rng(1).normal(0, 10, x.shape) + 3e4 * np.exp(-((x - 150) ** 2 + (y - 90) ** 2) / 200)
    fits.writeto(f"{folder}/unsigned.fits", (image + 32000).astype("uint16"))
    image[300:330] = np.nan
    table = fits.BinTableHDU.from_columns([fits.Column("x", "D", array=np.zeros(20000))])
    for name in ["cube.fits", "cube.fits.gz"]:
        fits.HDUList([fits.PrimaryHDU(), table, fits.ImageHDU(np.array([image, -image], "float32"), name="SCI")]).writeto(f"{folder}/{name}")
    fits.HDUList([fits.PrimaryHDU(), table]).writeto(f"{folder}/table.fits")


def look_at(url):
    png = read(url)
    width, height = struct.unpack(">II", png[16:24])
    (length,) = struct.unpack(">I", png[33:37])
    grey = np.frombuffer(zlib.decompress(png[41 : 41 + length]), "uint8").reshape(height, width + 1)[:, 1:]
    lines, columns = np.nonzero(grey == 255)
    return {"size": [width, height], "source": [columns.mean(), lines.mean()], "sky": float(np.median(grey))}
