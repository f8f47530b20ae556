"""The options that ask for bands under noise."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from lopviz.bands import Noise


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(
        "how far a position can be trusted",
        "The draws follow from --seed, and --time-limit is for each sample.",
    ).add_argument
    add(
        "--noise",
        type=float,
        metavar="0.05",
        help="solve again and again, each entry times exp(0.05 Z) with Z standard normal, and"
        " give each sector's band: its 5th to 95th percentile place",
    )
    add("--samples", type=int, metavar="200", help="how often")


def noise(args: Namespace) -> Noise | None:
    """None unless --noise or --samples asks for bands."""
    given = {"size": args.noise, "samples": args.samples}
    given = {name: value for name, value in given.items() if value is not None}
    return Noise(**given, seed=args.seed or 0) if given else None
