"""Synthetic FITS images of every kind that can be cut, written by astropy."""
import gzip
import io
from pathlib import Path

import numpy as np
from astropy.io import fits
from astropy.wcs import WCS, DistortionLookupTable

SHAPE = (90, 120)
STEP = 0.5 / 3600


def pixels(dtype="float32", shape=SHAPE, seed=1):
    """Integers use their type's whole range. Floats have NaN and zeros, and rows that cannot be quantized."""
    random = np.random.default_rng(seed)
    if np.issubdtype(dtype, np.integer):
        return random.integers(np.iinfo(dtype).min, np.iinfo(dtype).max, shape, dtype=dtype)
    values = random.normal(100, 8, shape).astype(dtype)
    values[..., 40, 50:60] = np.nan
    values[..., 42, 50:60] = 0
    values[..., 47:49, :] = 7
    return values


def sky(ra=150, dec=2, step=STEP, projection="TAN", names=("RA--", "DEC-"), turn=25, **more):
    cos, sin = np.cos(np.radians(turn)), np.sin(np.radians(turn))
    cards = dict(CTYPE1=f"{names[0]}-{projection}", CTYPE2=f"{names[1]}-{projection}", CRVAL1=ra, CRVAL2=dec, CRPIX1=58.25, CRPIX2=41.5)
    cards |= dict(CD1_1=-step * cos, CD1_2=step * sin, CD2_1=step * sin, CD2_2=step * cos)
    return fits.Header({name: value for name, value in (cards | more).items() if value is not None})


WITHOUT_CD = dict.fromkeys(["CD1_1", "CD1_2", "CD2_1", "CD2_2"])
GALACTIC = ("GLON", "GLAT")
SIP = dict(A_ORDER=2, B_ORDER=2, A_2_0=2e-4, A_1_1=-1e-4, B_0_2=3e-4, B_2_0=-1e-4)
TPV = dict(PV1_0=1e-5, PV1_1=1.01, PV1_4=0.9, PV2_0=-2e-5, PV2_1=0.99, PV2_6=-1.1)
ALTERNATE = dict(CTYPE1A="GLON-TAN", CTYPE2A="GLAT-TAN", CRVAL1A=10, CRVAL2A=20, CRPIX1A=3, CDELT1A=-STEP, CDELT2A=STEP)
PLATE = dict(
    PLTRAH=10, PLTRAM=0, PLTRAS=0.0, PLTDECSN="-", PLTDECD=30, PLTDECM=0, PLTDECS=0.0, EQUINOX=2000.0,
    CNPIX1=9000, CNPIX2=4000, XPIXELSZ=25.28, YPIXELSZ=25.28, PPO1=0.0, PPO2=0.0, PPO3=177500.0, PPO4=0.0, PPO5=0.0, PPO6=177500.0,
    **{f"AMD{axis}{term}": {1: 67.2, 2: 0.1, 3: -300.0, 4: 2e-5, 8: 2e-6}.get(term, 0.0) for axis in "XY" for term in range(1, 21)},
)


def image(header, data=None):
    return [fits.PrimaryHDU(pixels() if data is None else data, header)]


def scaled():
    hdu = fits.PrimaryHDU(pixels("int16"), sky())
    hdu.data[44, 55:58] = -32768
    hdu.header.update(BSCALE=0.25, BZERO=1000.0, BLANK=-32768, BUNIT="adu")
    return [hdu]


def tiled(data, compression, header=None, **options):
    return [fits.PrimaryHDU(), fits.CompImageHDU(data, header or sky(), compression_type=compression, **options)]


def mask():
    values = np.zeros(SHAPE, "int32")
    values[30:50, 45:62], values[44, ::3], values[45, 50:70], values[46] = 3, 70000, np.arange(20)[::-1], 1
    return values


def cube():
    header = sky(CTYPE3="FREQ", CUNIT3="GHz", CRVAL3=100.0, CRPIX3=1.0, CD3_3=0.5, CTYPE4="STOKES", CRVAL4=1, CRPIX4=1, CD4_4=1)
    return pixels(shape=(2, 8, *SHAPE)), header


def mosaic(kind=fits.ImageHDU):
    """Two chips side by side and one far off, each with errors and flags that have no WCS, and a table."""
    hdus = [fits.PrimaryHDU(header=fits.Header(dict(OBJECT="synthetic mosaic", NEXTEND=10)))]
    for chip, crpix in enumerate([58.25, -65.0, 5000.0], 1):
        hdus += [
            kind(pixels(seed=chip), sky(CRPIX1=crpix, DATASEC="[1:120,1:90]"), name="SCI"),
            kind(pixels(seed=10 + chip), name="ERR"),
            kind(pixels("int16", seed=20 + chip), name="DQ"),
        ]
        for hdu in hdus[-3:]:
            hdu.header["EXTVER"] = chip
    return [*hdus, fits.BinTableHDU.from_columns([fits.Column("x", "D", array=np.zeros(50))], name="SOURCES")]


def lookup():
    """A distortion in tables of its own, as Hubble's files have."""
    wcs = WCS(sky())
    table = lambda seed: DistortionLookupTable(np.random.default_rng(seed).normal(0, 0.1, (10, 13)).astype("float32"), (1, 1), (1, 1), (10, 10))
    wcs.cpdis1, wcs.cpdis2, wcs.det2im1, wcs.det2im2 = map(table, range(4))
    hdus = wcs.to_fits()
    hdus[0].data = pixels()
    return list(hdus)


KINDS = {
    **{f"{dtype}.fits": lambda dtype=dtype: image(sky(), pixels(dtype)) for dtype in ["uint8", "uint16", "int32", "int64", "float32", "float64"]},
    "scaled.fits": scaled,
    "gzipped.fits.gz": lambda: image(sky()),
    "rice-uint16.fits.fz": lambda: tiled(pixels("uint16"), "RICE_1"),
    "rice-dither-1.fits.fz": lambda: tiled(pixels(), "RICE_1", quantize_method=1, dither_seed=9990),
    "rice-dither-2.fits.fz": lambda: tiled(pixels("float64"), "RICE_1", quantize_method=2, tile_shape=(16, 25)),
    "rice-no-dither.fits.fz.gz": lambda: tiled(pixels(), "RICE_1", quantize_method=-1),
    "gzip-1-int64.fits.fz": lambda: tiled(pixels("int64"), "GZIP_1", tile_shape=(32, 32)),
    "gzip-2-lossless.fits.fz": lambda: tiled(pixels(), "GZIP_2", quantize_level=0, tile_shape=(90, 7)),
    "hcompress.fits.fz": lambda: tiled(pixels("int32") >> 12, "HCOMPRESS_1", hcomp_scale=4),
    "plio.fits.fz": lambda: tiled(mask(), "PLIO_1"),
    "cube.fits": lambda: image(*cube()[::-1]),
    "cube.fits.fz": lambda: tiled(cube()[0], "RICE_1", cube()[1], quantize_method=1, tile_shape=(1, 3, 20, 50)),
    "mosaic.fits": mosaic,
    "mosaic.fits.gz": mosaic,
    "mosaic.fits.fz": lambda: mosaic(fits.CompImageHDU),
    "pc.fits": lambda: image(sky(**WITHOUT_CD, CDELT1=-STEP, CDELT2=2 * STEP, PC1_1=0.8, PC1_2=-0.6, PC2_1=0.6, PC2_2=0.8)),
    "crota.fits": lambda: image(sky(**WITHOUT_CD, CDELT1=-STEP, CDELT2=STEP, CROTA2=40.0)),
    "sip.fits": lambda: image(sky(projection="TAN-SIP", **SIP)),
    "tpv.fits": lambda: image(sky(projection="TPV", **TPV)),
    "plate.fits": lambda: image(fits.Header(PLATE)),
    "lookup.fits": lookup,
    "alternate.fits": lambda: image(sky(**ALTERNATE, LTV1=-10.0, LTM1_1=0.5, LTM2_2=0.5)),
    "galactic.fits": lambda: image(sky(names=GALACTIC)),
    "fk4.fits": lambda: image(sky(RADESYS="FK4", EQUINOX=1950.0)),
    "swapped.fits": lambda: image(sky(2, 150, names=("DEC-", "RA--"))),
    "ra-0.fits": lambda: image(sky(0, -10)),
    "pole.fits": lambda: image(sky(40, 90, step=0.05, projection="ZEA")),
    "aitoff.fits": lambda: image(sky(0, 0, step=2.8, projection="AIT", names=GALACTIC, turn=0, CRPIX1=60.5, CRPIX2=45.5)),
    "carree.fits": lambda: image(sky(180, 0, step=3, projection="CAR", turn=0, CD2_2=2, CRPIX1=60.5, CRPIX2=45.5)),
}


def write(folder, names=None):
    for name in names or KINDS:
        written = io.BytesIO()
        fits.HDUList(KINDS[name]()).writeto(written, checksum=True)
        Path(folder, name).write_bytes(gzip.compress(written.getvalue()) if name.endswith(".gz") else written.getvalue())
    return list(names or KINDS)
