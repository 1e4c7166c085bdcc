"""An argument parser whose flags take a value that starts with a dash."""

import argparse
import re
from collections.abc import Iterable
from typing import Any


class Parser(argparse.ArgumentParser):
    """argparse alone takes the value in `--url-pattern '-p(\\d+)'` for another flag."""

    def parse_known_args(self, args: Iterable[str] | None = None, namespace: Any = None) -> Any:
        return super().parse_known_args(args and self._joined(args), namespace)

    def _joined(self, args: Iterable[str]) -> list[str]:
        flags = {flag: action for action in self._actions for flag in action.option_strings}
        joined: list[str] = []
        for arg in args:
            before = flags.get(joined[-1]) if joined and "--" not in joined else None
            is_flag = arg in flags or re.fullmatch(r"--([a-z][a-z-]*(=.*)?)?", arg)
            if before and before.nargs is None and arg.startswith("-") and not is_flag:
                joined[-1] += f"={arg}"
            else:
                joined.append(arg)
        return joined
