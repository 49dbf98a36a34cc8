"""Runs `module.function` with the arguments on stdin, and saves what it returns."""
import importlib
import json
import sys
import warnings

from astropy.utils import data, iers

# astropy would fetch leap seconds and Earth rotation tables once its own are old.
iers.conf.auto_download = False
data.conf.allow_internet = False

warnings.simplefilter("ignore")
module, function = sys.argv[1].split(".")
returned = getattr(importlib.import_module(module), function)(*json.load(sys.stdin))
with open("returned.json", "w") as file:
    json.dump(returned, file)
