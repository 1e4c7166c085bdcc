"""`recsub init`."""

import argparse
import shlex
from importlib.resources import files
from pathlib import Path

from recsub.cli.terminal import say
from recsub.errors import ConfigError
from recsub.workspace.store.config import FILE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path(), metavar="DIR", help="Default: this folder."
    )


def run(args: argparse.Namespace) -> int:
    config: Path = args.folder / FILE
    if config.exists():
        raise ConfigError(f"{config} exists already, and is left as it is.")
    try:
        (args.folder / "exports").mkdir(parents=True, exist_ok=True)
        config.write_bytes(files("recsub.workspace").joinpath("template.toml").read_bytes())
    except OSError as error:
        raise ConfigError(f"A workspace cannot be made in {args.folder}: {error}.") from None
    where = "" if args.folder == Path() else f" --workspace {shlex.quote(str(args.folder))}"
    say(f"Wrote {config}. Next:")
    say("  1. Add a merchant to it, with the paths of its exports.")
    say("  2. See how an export is understood:  recsub inspect PATH")
    say(f"  3. Publish the first links:          recsub run{where}")
    return 0
