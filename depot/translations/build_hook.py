"""Puts the compiled catalogue and the templates into the wheel. Only the build imports this."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class WheelContents(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        runpy.run_path(str(Path(__file__).with_name("catalogue.py")))["compile_catalogue"]()
        if version != "editable":
            build_data["force_include"]["templates"] = "depot/templates"
