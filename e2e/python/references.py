"""Expected values from astropy, astropy-healpix and the IVOA's validation set."""
import glob
import xml.etree.ElementTree as ElementTree

import astropy.units as u
from astropy.coordinates import FK4, FK5, ICRS, BarycentricMeanEcliptic, Distance, Galactic, SkyCoord
from astropy.time import Time
from astropy_healpix import HEALPix

FRAMES = {"icrs": ICRS(), "fk5": FK5(), "fk4": FK4(), "galactic": Galactic(), "ecliptic": BarycentricMeanEcliptic()}


def degrees(coordinates):
    spherical = coordinates.represent_as("unitspherical")
    return list(zip(spherical.lon.deg, spherical.lat.deg))


def frame_conversions(positions):
    lon, lat = map(list, zip(*positions))
    return [
        [source, target, degrees(SkyCoord(lon, lat, unit="deg", frame=FRAMES[source]).transform_to(FRAMES[target]))]
        for source in FRAMES
        for target in FRAMES
    ]


def healpix(positions, orders):
    lon, lat = (values * u.deg for values in zip(*positions))
    found = []
    for order in orders:
        grid = HEALPix(2**order, order="nested")
        cells = grid.lonlat_to_healpix(lon, lat)
        centres = zip(*(angle.deg for angle in grid.healpix_to_lonlat(cells)))
        found.append({"cells": [str(cell) for cell in cells], "centres": list(centres)})
    return found


def propagated(ra, dec, parallax, pmra, pmdec, velocity, start, end):
    star = SkyCoord(
        ra * u.deg,
        dec * u.deg,
        distance=Distance(parallax=parallax * u.mas),
        pm_ra_cosdec=pmra * u.mas / u.yr,
        pm_dec=pmdec * u.mas / u.yr,
        radial_velocity=velocity * u.km / u.s,
        obstime=Time(start, format="jyear", scale="tdb"),
    )
    moved = star.apply_space_motion(Time(end, format="jyear", scale="tdb"))
    return [moved.ra.deg, moved.dec.deg]


def unit_factors(pairs):
    return [u.Unit(source).to(target) for source, target in pairs]


def validation_set(folder):
    queries = []
    for path in sorted(glob.glob(f"{folder}/*.xml")):
        root = ElementTree.parse(path).getroot()
        for query in root.iter("query"):
            forms = root.findall("functions/function/form") + query.findall("functions/function/form")
            adql = query.find("adql")
            functions = [form.text.split("(")[0].strip() for form in forms]
            queries.append({"text": adql.text, "valid": adql.get("valid") == "true", "functions": functions})
    return queries
