"""bench.py [NAME...]: the figures of docs/benchmarks.md."""

import sys

import catalog
import common
import online
import rehearsal
import rollback
import speed
import stalls

common.make_durable()
for benchmark in (speed.generate, speed.apply, catalog.introspect, rehearsal.dry_run, rollback.rollback,
                  stalls.readers, stalls.policies, online.online):
    if benchmark.__name__.replace("_", "-") in sys.argv[1:] or len(sys.argv) == 1:
        benchmark()
