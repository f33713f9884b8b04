"""Reading a long file of revlex strings."""

import resource
import tempfile
from importlib.resources import files
from itertools import cycle, islice
from lzma import decompress
from pathlib import Path

from sage_gammoid._files.building import build
from sage_gammoid._files.formats import records_in

from .measures import cpu_seconds, expect, peak_megabytes


def reading() -> None:
    """Revlex lines of rank 3 on 8 elements, each read, validated and made a Sage matroid as the command does."""
    strings = decompress(files("matroid_database").joinpath("_all/allr3n08.txt.xz").read_bytes()).decode().split()
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for total in (100_000, 1_000_000):
            with open(path := Path(folder, "matroids.txt"), "w") as file:
                file.writelines(f"{string}\n" for string in islice(cycle(strings), total))
            start = cpu_seconds(resource.RUSAGE_SELF)
            found = sum(len(build(record)) == 8 for _, record in records_in(path, {"rank": 3}))
            results.append((cpu_seconds(resource.RUSAGE_SELF) - start, peak_megabytes()))
            expect(found == total, "every line is read")
            print(f"{total:>9,} lines: {results[-1][0]:6.1f} s of CPU, and a peak of {results[-1][1]} MB")
    (time, memory), (more_time, more_memory) = results
    print(f"Ten times the records take {more_time / time:.1f} times as long, and {more_memory - memory} MB more.")
