"""The `depot` command. It loads only what is asked for, since `plan-night` counts its own start against its time."""

import sys
import time

OVERVIEW = """\
usage: depot COMMAND [--data DIR] [options]

  serve [--demo] [--port N]  run the web server, the worker and the scheduler
  web, worker, scheduler     run one of them, on DATABASE_URL and REDIS_URL
  create-admin               make an administrator
  migrate                    bring the database up to this version
  verify                     check every station's journal
  checkpoint                 sign the journals' heads now
  export STATION FILE        write a journal for an inspector
  verify-export FILE         check such a file, with no database
  backup FILE                write the database, keys and checkpoints to a file
  restore FILE               restore it into an empty place, and verify
  recount                    rebuild the overview's hourly counts
  convert FILE               print the act read from a workbook or a map, or a list, or a GTFS feed's duties
  routes ACT                 print the routes that an act's layout gives
  check-routes ACT TABLE     compare a table of routes with an act's layout
  plan-night ACT NIGHT       print a plan for a depot's night
  help COMMAND               describe a command and its options

--data names the data folder (default: $DEPOT_DATA, or ./{data})."""


def main() -> None:
    began, arguments = time.monotonic(), sys.argv[1:]
    if arguments[:1] == ["help"] and arguments[1:] in (["plan-night"], ["plan_night"]):
        arguments = [arguments[1], "--help"]
    if arguments[:1] in (["plan-night"], ["plan_night"]):
        from depot.plan_night import print_plan

        print_plan(arguments[1:], began)
    else:
        from depot.commands import run

        run(arguments, OVERVIEW)
