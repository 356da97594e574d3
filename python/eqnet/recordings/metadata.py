"""The fields of SigMF metadata that a receiver uses. Others may hold anything."""

import json
from contextlib import suppress
from datetime import datetime, timezone
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, field_validator, model_validator

from eqnet.recordings.sample_formats import SampleFormat
from eqnet.support.documents import decode_text, validate
from eqnet.support.names import nearest

MAX_METADATA_BYTES = 64 << 20
MAX_CHANNELS = 16
LINK_RATE = "eqnet:link_rate"
_DATE = TypeAdapter(datetime)


class _Section(BaseModel):
    model_config = ConfigDict(
        alias_generator=lambda name: f"core:{name}", allow_inf_nan=False, frozen=True
    )

    @model_validator(mode="before")
    @classmethod
    def _settle_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        known = [str(field.alias) for field in cls.model_fields.values()]
        for key in data:
            guess = key not in known and _misspelling_of(key, known)
            if guess and guess not in data:
                raise ValueError(f'unknown key "{key}"; did you mean "{guess}"?')
        return {key: value for key, value in data.items() if value not in (None, "")}


def _misspelling_of(key: str, known: list[str]) -> str | None:
    """SigMF allows keys that we do not know, so only a very near miss counts."""
    guess = nearest(key, known)
    if guess and abs(len(key) - len(guess)) <= 1 and len(set(key) ^ set(guess)) <= 1:
        return guess
    return None


class Global(_Section):
    datatype: str
    sample_rate: float | None = Field(default=None, ge=0, le=1e12)
    num_channels: int = Field(default=1, ge=1, le=MAX_CHANNELS)
    sha512: str | None = None
    dataset: str | None = None
    trailing_bytes: int = Field(default=0, ge=0)
    offset: int = Field(default=0, ge=0)
    link_rate: float | None = Field(default=None, gt=0, le=1e12, validation_alias=LINK_RATE)

    @field_validator("datatype")
    @classmethod
    def _known_format(cls, name: str) -> str:
        return SampleFormat(name).name


class Capture(_Section):
    sample_start: int = Field(default=0, ge=0)
    global_index: int | None = Field(default=None, ge=0)
    header_bytes: int = Field(default=0, ge=0)
    datetime: Any = None
    frequency: float | None = None

    @field_validator("frequency", mode="wrap")
    @classmethod
    def _unknown_if_odd(cls, value: Any, check: Any) -> float | None:
        with suppress(ValueError):  # a receiver does without, unless it is asked to retune
            return check(value)
        return None

    @property
    def time(self) -> float | None:
        """Seconds since 1970, or None. SigMF asks for UTC, but recorders write other zones too."""
        with suppress(ValueError, OverflowError):
            date = _DATE.validate_python(self.datetime)
            return date.replace(tzinfo=date.tzinfo or timezone.utc).timestamp()
        return None


class Metadata(BaseModel):
    info: Global = Field(alias="global")
    captures: list[Capture] = []

    @field_validator("captures", mode="before")
    @classmethod
    def _as_list(cls, captures: Any) -> Any:
        return [captures] if isinstance(captures, dict) else captures or []


class _Stream(BaseModel):
    name: str = Field(min_length=1)

    @model_validator(mode="before")
    @classmethod
    def _from_pair(cls, stream: Any) -> Any:
        """SigMF 1.0 listed [name, hash]."""
        return {"name": stream[0]} if isinstance(stream, list) and stream else stream


class _Streams(_Section):
    streams: list[_Stream] = Field(min_length=1, max_length=MAX_CHANNELS)


class _Collection(BaseModel):
    collection: _Streams


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        earlier = found.setdefault(key.strip().lower(), value)
        if earlier is not value and earlier != value:
            raise ValueError(f'the key "{key}" is repeated; keep one')
    return found


def parse_metadata(data: bytes, source: object) -> Metadata:
    return validate(_parse_json(data, source), Metadata, source)


def parse_collection(data: bytes, source: object) -> list[str]:
    """The names of a collection's recordings, in the order of the antennas."""
    streams = validate(_parse_json(data, source), _Collection, source).collection.streams
    return [stream.name for stream in streams]


def _parse_json(data: bytes, source: object) -> Any:
    if len(data) > MAX_METADATA_BYTES:
        raise ValueError(f"{source}: is larger than the limit of {MAX_METADATA_BYTES:,} bytes")
    try:
        text = decode_text(data, source)
    except ValueError:  # a code page changes only the descriptions, which are not used
        text = data.decode("latin-1")
    try:
        return json.loads(text, object_pairs_hook=_unique_keys, strict=False)
    except json.JSONDecodeError as error:
        raise ValueError(f"{source}: line {error.lineno} is not JSON: {error.msg}") from None
    except RecursionError:
        raise ValueError(f"{source}: is nested too deeply") from None
    except ValueError as error:
        raise ValueError(f"{source}: {error}") from None
