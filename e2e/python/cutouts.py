"""Gets cutouts through pyvo, and compares them with astropy's Cutout2D."""
import csv
import io
import zipfile
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import urlopen

import numpy as np
import pyvo
from astropy import units as u
from astropy.coordinates import SkyCoord
from astropy.io import fits
from astropy.nddata import Cutout2D
from astropy.wcs import WCS
from astropy.wcs.utils import proj_plane_pixel_scales
from pyvo.dal.adhoc import DatalinkService
from pyvo.dal.sia2 import SIAService


def wcs_of(hdus, hdu, key=" "):
    wcs = WCS(hdu.header, hdus, key=key)
    return wcs if wcs.naxis == 2 else wcs.sub([1, 2])


def images_in(hdus):
    """By name and version: each image, and the last one up to it that has a WCS."""
    found, owner = {}, None
    for hdu in hdus:
        if hdu.is_image and hdu.data is not None and hdu.name not in ("WCSDVARR", "D2IMARR"):
            owner = hdu if "CTYPE1" in hdu.header or "PLTRAH" in hdu.header else owner
            found[hdu.name, hdu.ver] = hdu, owner
    return found


def edge_of(shape, numbers):
    """Many points along a region's edge."""
    share = np.linspace(0, 1, 1441)
    if shape == "circle":
        return SkyCoord(*numbers[:2], unit="deg").directional_offset_by(share * 360 * u.deg, numbers[2] * u.deg)
    if shape == "range":
        west, east, south, north = numbers
        ra, dec, same = west + share * ((east - west) % 360), south + share * (north - south), np.ones_like(share)
        return SkyCoord(np.r_[ra, ra, west * same, east * same], np.r_[south * same, north * same, dec, dec], unit="deg")
    start = SkyCoord(numbers[::2], numbers[1::2], unit="deg")[:, None]
    end = start[np.roll(range(len(start)), 1)]
    return start.directional_offset_by(start.position_angle(end), start.separation(end) * share).ravel()


def box_of(wcs, edge, shape):
    """The first and last pixel along x and y that the edge touches on the image."""
    x, y = wcs.world_to_pixel(edge)
    on_image = (abs(x - (shape[-1] - 1) / 2) <= shape[-1] / 2) & (abs(y - (shape[-2] - 1) / 2) <= shape[-2] / 2)
    return [(round(along[on_image].min()), round(along[on_image].max())) for along in (x, y)] if on_image.any() else None


def differences(source, cutout, edge):
    """What is wrong with a cutout, and its largest error of position in arcseconds."""
    cutout.verify("exception")
    problems, worst, expected_names = [], 0, []
    found = images_in(cutout)
    for name, (hdu, owner) in images_in(source).items():
        wcs = wcs_of(source, owner)
        box = box_of(wcs, edge, hdu.data.shape)
        if box:
            expected_names.append(name)
        if not box or name not in found:
            continue
        (left, right), (bottom, top) = box
        place, size = ((left + right) / 2, (bottom + top) / 2), (top - bottom + 1, right - left + 1)
        planes = [Cutout2D(plane, place, size, wcs=wcs) for plane in hdu.data.reshape(-1, *hdu.data.shape[-2:])]
        expected = np.reshape([plane.data for plane in planes], (*hdu.data.shape[:-2], *size))
        ours, our_owner = found[name]
        if ours.data.dtype.name != expected.dtype.name or not np.array_equal(ours.data, expected, equal_nan=True):
            problems.append(f"{name} has {ours.data.dtype} {ours.data.shape}, not the {expected.dtype} {expected.shape} of {box}")
        y, x = np.mgrid[: size[0], : size[1]]
        # Cutout2D does not move a distortion's lookup tables or an alternate WCS, so there the whole image is the reference.
        pairs = [(" ", wcs.pixel_to_world(x + left, y + bottom))]
        if not wcs.cpdis1:
            pairs.append((" ", planes[0].wcs.pixel_to_world(x, y)))
        if "CTYPE1A" in owner.header:
            pairs.append(("A", wcs_of(source, owner, "A").pixel_to_world(x + left, y + bottom)))
        for key, positions in pairs:
            worst = max(worst, np.nanmax(wcs_of(cutout, our_owner, key).pixel_to_world(x, y).separation(positions).arcsec))
    if list(found) != expected_names:
        problems.append(f"It has {list(found)}, not {expected_names}")
    if any(0 in (hdu.verify_checksum(), hdu.verify_datasum()) for hdu in cutout):
        problems.append("It has a false checksum")
    return problems, worst


def regions_on(wcs):
    """A circle, a polygon and a range amid the image, and a circle across its right edge."""
    scale = proj_plane_pixel_scales(wcs).min()
    at = lambda x, y: [float(angle.deg) for angle in (wcs.pixel_to_world(x, y).icrs.ra, wcs.pixel_to_world(x, y).icrs.dec)]
    ra, dec = at(55.3, 44.2)
    half = min(80, 5 * scale / np.cos(np.radians(dec)))
    regions = [
        ("circle", [ra, dec, 9.1 * scale]),
        ("polygon", at(50.2, 37.1) + at(66.8, 39.7) + at(63.3, 52.2) + at(48.1, 48.9)),
        ("range", [(ra - half) % 360, (ra + half) % 360, dec - 7 * scale, dec + 2 * scale]),
    ]
    return regions if scale > 1 else [*regions, ("circle", [*at(117.8, 30.2), 12.2 * scale])]


def processed(record, shape, numbers):
    # pyvo refuses a range across RA 0, which SODA has.
    if shape == "range" and numbers[0] > numbers[1]:
        return record.processed(POS=f"RANGE {' '.join(map(str, numbers))}").read()
    return record.processed(**{shape: numbers}).read()


def compare_all(url, table, root):
    """Cuts regions from each file of a table."""
    outcomes = {}
    for record in pyvo.dal.TAPService(f"{url}/tap").run_sync(f"select filehand from {table}"):
        with fits.open(Path(root, record["filehand"])) as source:
            _, first = next(iter(images_in(source).values()))
            found = [
                differences(source, fits.open(io.BytesIO(processed(record, *region))), edge_of(*region))
                for region in regions_on(wcs_of(source, first))
            ]
        outcomes[Path(record["filehand"]).name] = {"problems": sum((problems for problems, _ in found), []), "arcsec": max(worst for _, worst in found)}
    return outcomes


def beside_cutout2d(url, file_id, path):
    """For circles of several sizes: whether Cutout2D's square of the same diameter is inside, and how much larger ours is."""
    record, (data, header) = DatalinkService(f"{url}/datalink").run_sync(file_id).get_first_proc(), fits.getdata(path, header=True)
    outcomes = []
    for x, y, radius in [(55, 44, 5.25), (55.3, 44.2, 5), (30.7, 60, 7.3)]:
        centre = WCS(header).pixel_to_world(x, y)
        theirs = Cutout2D(data, centre, 2 * radius * u.arcsec, wcs=WCS(header))
        ours, our_header = fits.getdata(io.BytesIO(record.processed(circle=(centre.ra, centre.dec, radius * u.arcsec)).read()), header=True)
        left, bottom = np.rint(WCS(our_header).wcs.crpix - theirs.wcs.wcs.crpix).astype(int)
        inside = np.array_equal(ours[bottom:, left:][: theirs.shape[0], : theirs.shape[1]], theirs.data, equal_nan=True)
        outcomes.append([bool(inside), int(max(np.subtract(ours.shape, theirs.shape)))])
    return outcomes


def from_every_record(url, table, circle):
    """For each way to find a file, the OBJECT and shape of each file's cutout."""
    tap, links = pyvo.dal.TAPService(f"{url}/tap"), DatalinkService(f"{url}/datalink")
    files = tap.run_sync(f"select filehand from {table} order by 1")
    ids = [record["filehand"] for record in files]
    cutout_rows = lambda found: list(found.bysemantics("#cutout", include_narrower=False))
    records = {
        "tap": files,
        "job": tap.run_async(f'select filehand as "the file" from {table}'),
        "obscore": tap.run_sync(f"select * from ivoa.obscore where obs_collection = '{table}'"),
        "sia": SIAService(f"{url}/sia").search(collection=table),
        "links of one": [cutout_rows(record.getdatalink())[0] for record in files],
        "links of many": cutout_rows(links.run_sync(ids)),
        "links in batches": [found.get_first_proc() for found in files.iter_datalinks()],
    }
    streams = {way: [record.processed(circle=circle) for record in found] for way, found in records.items()}
    streams["process"] = [record.process(circle=circle) for record in records["links of many"]]
    # astroquery's client for CADC builds its addresses so.
    literal_id = lambda record: next(parameter.value for parameter in record.input_params if parameter.name == "ID")
    position = f"CIRCLE {' '.join(map(str, circle))}"
    streams["by hand"] = [urlopen(f"{record.access_url}?{urlencode(dict(ID=literal_id(record), POS=position))}") for record in records["links of many"]]
    describe = lambda header: [header["OBJECT"], header["NAXIS1"], header["NAXIS2"]]
    return {way: sorted(describe(fits.getheader(io.BytesIO(stream.read()))) for stream in found) for way, found in streams.items()}


def from_many_links(url, ids, circle):
    """The OBJECT of the cutouts that the last row for cutouts gives, in both of pyvo's ways."""
    *_, record = DatalinkService(f"{url}/datalink").run_sync(ids).iter_procs()
    return [fits.getheader(io.BytesIO(cut(circle=circle).read()))["OBJECT"] for cut in (record.processed, record.process)]


def from_related_links(url, ids, circle):
    """For the first ID, the OBJECT of the cutout that each kind of link gives: in the whole answer, and in that ID's part."""
    links = DatalinkService(f"{url}/datalink").run_sync(ids)
    cut = lambda record: fits.getheader(io.BytesIO(record.processed(circle=circle).read()))["OBJECT"]
    return [{record.semantics: cut(record) for record in found if record.id == ids[0]} for found in (links, links.clone_byid(ids[0]))]


def in_band(url, file_id, path, gigahertz):
    """The frequencies of a cutout's planes, and whether it has the cube's pixels for them."""
    record = DatalinkService(f"{url}/datalink").run_sync(file_id).get_first_proc()
    band = sorted((gigahertz * u.GHz).to_value(u.m, u.spectral()))
    ours, header = fits.getdata(io.BytesIO(record.processed(band=band).read()), header=True)
    frequencies = WCS(header).spectral.pixel_to_world(range(ours.shape[1]))
    planes = WCS(fits.open(path)[-1].header).spectral.world_to_array_index(frequencies)
    return [frequencies.to_value(u.GHz).round(6).tolist(), bool(np.array_equal(ours, fits.getdata(path)[:, planes], equal_nan=True))]


def unzip(path):
    """The names in a ZIP of cutouts, its manifest, and the ICRS position of each cutout's middle."""
    with zipfile.ZipFile(path) as archive:
        headers = {name: fits.open(io.BytesIO(archive.read(name)))[-1].header for name in archive.namelist() if name.endswith(".fits")}
        middles = {name: WCS(header).pixel_to_world((header["NAXIS1"] - 1) / 2, (header["NAXIS2"] - 1) / 2) for name, header in headers.items()}
        manifest = list(csv.DictReader(io.StringIO(archive.read("MANIFEST.csv").decode("utf-8-sig"), newline="")))
        notes = archive.read("NOTES.txt").decode() if "NOTES.txt" in archive.namelist() else None
        return {"names": archive.namelist(), "notes": notes, "manifest": manifest, "middles": {name: [at.ra.deg, at.dec.deg] for name, at in middles.items()}}
