"""Reads a registry's records with astropy and pyvo, and uses the services that they describe."""
import io
import re
import xml.etree.ElementTree as ET

import astropy.units as u
import pyvo
import pyvo.dal.sia2
from astropy_healpix import HEALPix
from pyvo.io import vosi


def cells_of(positions):
    grid = HEALPix(nside=64, order="nested")
    return sorted({int(grid.lonlat_to_healpix(ra * u.deg, dec * u.deg)) for ra, dec in positions})


def as_vosi(answer, tag, root):
    """A record's capabilities and its tableset have the form of VOSI's documents."""
    inner = re.search(f"<{tag}[ >].*</{tag}>", answer, re.S).group().replace("<tableset>", "").replace("</tableset>", "")
    prefixes = " ".join(dict.fromkeys(re.findall(r'xmlns:\w+="[^"]*"', answer)))
    return io.BytesIO(f'<?xml version="1.0"?><{root} {prefixes}>{inner}</{root}>'.encode())


def use_records(tap, table, images, positions):
    [access] = [c for c in vosi.parse_capabilities(as_vosi(tap, "capability", "capabilities")) if c.standardid.endswith("/TAP")]
    [described] = vosi.parse_tables(as_vosi(table, "tableset", "tableset")).iter_tables()

    def capability(answer, standard):
        found = ET.fromstring(answer).find(f".//capability[@standardID='ivo://ivoa.net/std/{standard}']")
        return found.findtext("interface/accessURL"), lambda path: float(found.findtext(f"testQuery/{path}"))

    tap_url, _ = capability(table, "TAP#aux")
    cone_url, cone = capability(table, "ConeSearch")
    sia_url, box = capability(images, "SIA#query-2.0")
    circle = (box("pos/long"), box("pos/lat"), box("size/long") / 2)
    return {
        "dataModels": [model.ivo_id for model in access.datamodels],
        "sameService": access.interfaces[0].accessurls[0].content == tap_url,
        "columns": [column.name for column in described.columns],
        "rows": len(pyvo.dal.TAPService(tap_url).run_sync(f"select * from {described.name}")),
        "inCone": [str(name) for name in pyvo.dal.SCSService(cone_url).search((cone("ra"), cone("dec")), cone("sr"))["name"]],
        "images": len(pyvo.dal.sia2.search(sia_url, pos=circle)),
        "cells": cells_of(positions),
    }
