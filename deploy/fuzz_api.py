"""Run schemathesis on our own schema, against a demo server that this script starts on loopback and then removes.

    python -m venv /tmp/fuzz && /tmp/fuzz/bin/pip install schemathesis
    .venv/bin/python deploy/fuzz_api.py --schemathesis /tmp/fuzz/bin/schemathesis

The demo's own codes, versions, ids and names are put into the schema, so that calls get past 404 and 400.
It fails on any server error, and when a role's run is cut short by --seconds.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.servers import Served

STATION = "depot"
# Each role is given the calls that it can get furthest with.
PATHS = {
    "dispatcher": "^(?!.*/(acts|copies|route-tables|staff)/)",
    "station_chief": "/(acts|copies|overview|relieve|late-orders|corrections|restrictions)/",
    "admin": "/(staff|me|approve|return|agree)/|/stations/({code}/)?$",
    "signal_engineer": "/(route-tables|defects|hand-working|sites)/",
    "driver": "/v1/orders/",
}


def real_values(served: Served) -> tuple[dict[str, list[Any]], dict[str, list[Any]]]:
    """What exists in the demo, by the name of a path parameter and by the name of a field."""
    api, station = served.api("dispatcher"), f"/stations/{STATION}"
    state = api.get(f"{station}/state/")
    orders = [order["id"] for order in api.get(f"{station}/orders/?limit=5")["results"]]
    tracks, logins = list(state["tracks"]), ["driver", "pointsman", "post_officer", "track_foreman"]
    in_path = {"code": [STATION, "terminus"], "login": ["driver3"], "order": orders}
    in_path |= {name: [1, 2, 3] for name in ("version", "number", "seq", "alarm", "token_id")}
    fields = {
        "post": list(state["posts"]),
        "key": list(state["keys"]),
        "point": list(state["points"]),
        "stock": [standing["stock"] for row in state["tracks"].values() for standing in row],
        **dict.fromkeys(("track", "from_track", "to_track"), tracks),
        **dict.fromkeys(("to", "manager", "leader", "assistant", "clear_confirmed_by"), logins),
    }
    return in_path, fields


def grounded(schema: dict[str, Any], in_path: dict[str, list[Any]], fields: dict[str, list[Any]]) -> dict[str, Any]:
    for operations in schema["paths"].values():
        for operation in operations.values():
            for parameter in operation.get("parameters", []):
                if values := (in_path if parameter["in"] == "path" else fields).get(parameter["name"]):
                    parameter["schema"] = {"type": parameter["schema"]["type"], "enum": values}
    for shape in schema["components"]["schemas"].values():
        properties = shape.get("properties", {})
        for name in properties.keys() & fields.keys():
            properties[name] = {"anyOf": [{"enum": fields[name]}, properties[name]]}
    return schema


def fuzz(served: Served, schema: Path, role: str, options: argparse.Namespace) -> bool:
    command = [
        *(options.schemathesis, "run", str(schema), "--url", served.url, "--include-path-regex", PATHS[role]),
        *("--header", f"Authorization: Bearer {served.accounts[role]['token']}"),
        *("--checks", "not_a_server_error", "--phases", "fuzzing", "--max-redirects", "0"),
        *("--max-examples", str(options.examples), "--seed", str(options.seed), "--no-shrink"),
        *("--suppress-health-check", "all", "--warnings", "off", "--generation-database", "none"),
    ]
    direct = os.environ | {"no_proxy": "127.0.0.1"}
    try:
        return subprocess.run(command, cwd=schema.parent, env=direct, timeout=options.seconds).returncode == 0
    except subprocess.TimeoutExpired:
        print(f"The run as {role} was cut short after {options.seconds} s.")
        return False


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--schemathesis", default="schemathesis", metavar="COMMAND")
    parser.add_argument("--roles", nargs="+", choices=PATHS, default=list(PATHS))
    parser.add_argument("--examples", type=int, default=50, help="for each call (default: %(default)s)")
    parser.add_argument("--seconds", type=int, default=300, help="at most, for each role (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    with Served() as served, tempfile.TemporaryDirectory() as folder:
        schema = Path(folder) / "schema.json"
        schema.write_text(json.dumps(grounded(served.api("admin").get("/schema/"), *real_values(served))))
        failed = [role for role in options.roles if not fuzz(served, schema, role, options)]
        if "Traceback" in served.output:
            sys.exit(served.output[served.output.index("Traceback") :])
    sys.exit(f"Failed as: {', '.join(failed)}" if failed else 0)


if __name__ == "__main__":
    main()
