"""astroquery's TapPlus, as its users call it."""
import re
from concurrent.futures import ThreadPoolExecutor

from astroquery.utils.tap.core import TapPlus

import tables


def launch_all(url, queries, options=lambda number: {}):
    """Side by side, since TapPlus sleeps half a second for each job."""

    def launch(number):
        return TapPlus(url=url).launch_job_async(queries[number], **options(number))

    with ThreadPoolExecutor(8) as pool:
        return list(pool.map(launch, range(len(queries))))


def results(url, queries):
    return [tables.plain(job.get_results()) for job in launch_all(url, queries)]


def saved(url, queries, format):
    def options(number):
        return {"dump_to_file": True, "output_file": f"{number}.{format}", "output_format": format}

    return [tables.read(job.outputFileUser, format) for job in launch_all(url, queries, options)]


def run_tutorial(url, path):
    """Runs the code in the text of KOA's tutorial, and gives each query with its number of rows."""
    text = open(path).read().replace("https://koa.ipac.caltech.edu/TAP", url)
    statements = re.findall(r"^(?:import|from|koa =|sql ?=|job =|r =|print)(?:.*\\\n)*.*", text, re.M)
    names, seen = {}, []
    for statement in statements:
        exec(statement, names)
        if statement.startswith("job ="):
            job = names["job"]
            format = re.search(r"output_format='(\w+)'", statement)
            rows = tables.read(job.outputFileUser, format[1])["rows"] if format else job.get_results()
            seen.append({"query": names["sql"], "rows": len(rows)})
    return seen
