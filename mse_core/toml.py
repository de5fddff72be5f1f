"""Reading and writing the product's TOML files."""

import codecs
import re
import tomllib
from collections.abc import Mapping
from typing import Any

import tomli_w

from mse_core.errors import InputError

LARGEST_FILE = 2_000_000  # bytes


def parse_toml(content: bytes, name: str) -> dict[str, Any]:
    if len(content) > LARGEST_FILE:
        raise InputError("file", name, f"a TOML file of at most {LARGEST_FILE:,} bytes")
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if wide else "utf-8-sig")
        return tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise InputError("file", name, f"text saved as UTF-8 (line {line} is not)") from None
    except (ValueError, RecursionError) as error:
        raise InputError("file", name, f"valid TOML ({error})") from None


def compact_toml(data: Mapping[str, Any]) -> str:
    """Each list on one line. The library indents their items, and nothing else."""
    try:
        text = re.sub(r"(?<=\[)\n +|,\n *(?=\](?:,|\n))", "", tomli_w.dumps(data))
    except TypeError:
        raise InputError("a file's content", "a Python function", "plain settings alone") from None
    return re.sub(r"\n +", " ", text)
