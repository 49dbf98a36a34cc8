"""Clients that find their way by the links that the service gives."""
import pyvo
from astroquery.utils.tap.core import TapPlus

from clients import BRIGHTEST, rows


def brightest_by_jobs(url):
    return [
        rows(TapPlus(url=url).launch_job_async(BRIGHTEST).get_results()),
        rows(pyvo.dal.TAPService(url).run_async(BRIGHTEST).to_table()),
    ]
