"""A column of each type that pyarrow can write to Parquet, at its extremes."""

import math
import struct
import sys
import uuid
from decimal import Decimal
from typing import Any

import pyarrow as pa

ROWS = 12
INT64_RANGE = [-(2**63), 2**63 - 1, -1, 0, 1, 2**53 + 1]
YEARS_1_TO_9999 = [-62_135_596_800, 253_402_300_799]
FLOAT32_MAX = struct.unpack("<f", b"\xff\xff\x7f\x7f")[0]


def integers(bits: int, signed: bool) -> list[int]:
    low, high = (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) if signed else (0, 2**bits - 1)
    return [low, high, high - 1, high // 2 + 1, 0, 1]


def decimals(precision: int, scale: int) -> list[Decimal]:
    most = 10**precision - 1
    return [Decimal(f"{unscaled}e-{scale}") for unscaled in (most, -most, most - 1, 1, -1, 0, most // 7)]


def floats(largest: float, smallest: float) -> list[float]:
    return [largest, -largest, smallest, -smallest, -0.0, 0.0, math.inf, -math.inf, math.nan, 1.5]


def timestamps(unit: str) -> list[int]:
    per_second = {"ms": 10**3, "us": 10**6, "ns": 10**9}[unit]
    first, last = (seconds * per_second for seconds in YEARS_1_TO_9999)
    return INT64_RANGE + ([] if unit == "ns" else [first, last + per_second - 1])


def scalars() -> dict[str, tuple[pa.DataType, list[Any]]]:
    texts = ["", "é😀", "\0", 'a,"b"\n', "\ufeff", "\\xFF", "z" * 70_000]
    blobs = [b"", b"\0", b"\xff\xfe", b"\\xFF", bytes(range(256)), "é".encode()]
    ids = [uuid.UUID(int=number).bytes for number in (0, 2**128 - 1, 0x0123456789ABCDEF << 32)]
    day = 86_400
    columns: dict[str, tuple[pa.DataType, list[Any]]] = {
        "bool": (pa.bool_(), [True, False]),
        "float16": (pa.float16(), [*floats(65504.0, 2.0**-24), 2.0**-14]),
        "float32": (pa.float32(), [*floats(FLOAT32_MAX, 2.0**-149), 0.1]),
        "float64": (pa.float64(), [*floats(sys.float_info.max, 5e-324), 0.1]),
        "string": (pa.string(), texts),
        "large_string": (pa.large_string(), texts),
        "category": (pa.dictionary(pa.int8(), pa.string()), ["b", "a", ""]),
        "binary": (pa.binary(), blobs),
        "large_binary": (pa.large_binary(), blobs),
        "fixed": (pa.binary(3), [b"\0\0\0", b"\xff\xff\xff", b"abc"]),
        "uuid": (pa.uuid(), ids),
        "json": (pa.json_(), ['{"a": [1.0,  2]}', "null", '"é"']),
        "date": (pa.date32(), [-(2**31), 2**31 - 1, -719_162, 2_932_896, -1, 0]),
        "time_ms": (pa.time32("ms"), [0, 1, day * 10**3 - 1]),
        "time_us": (pa.time64("us"), [0, 1, 10**6, day * 10**6 - 1]),
        "time_ns": (pa.time64("ns"), [0, 1, 2, day * 10**9 - 1]),
        "duration": (pa.duration("us"), INT64_RANGE),
    }
    for bits in (8, 16, 32, 64):
        columns[f"int{bits}"] = (getattr(pa, f"int{bits}")(), integers(bits, True))
        columns[f"uint{bits}"] = (getattr(pa, f"uint{bits}")(), integers(bits, False))
    for precision, scale in ((1, 0), (9, 9), (10, 2), (18, 0), (19, 18), (38, 0), (38, 37), (76, 10)):
        kind = pa.decimal128 if precision <= 38 else pa.decimal256
        columns[f"decimal_{precision}_{scale}"] = (kind(precision, scale), decimals(precision, scale))
    for unit in ("ms", "us", "ns"):
        for label, zone in (("local", None), ("utc", "UTC"), ("named", "Asia/Kolkata")):
            columns[f"timestamp_{unit}_{label}"] = (pa.timestamp(unit, zone), timestamps(unit))
    return columns


def cycled(values: list[Any], count: int) -> list[Any]:
    return [values[i % len(values)] for i in range(count)]


def flat_array(kind: pa.DataType, values: list[Any]) -> pa.Array:
    if isinstance(kind, pa.BaseExtensionType):
        return pa.ExtensionArray.from_storage(kind, pa.array(values, kind.storage_type))
    return pa.array(values, kind)


def every_type() -> pa.Table:
    """Each type optional and required, and within a list, a struct and a map. The column `id` counts the rows."""
    columns = [(pa.field("id", pa.int32(), nullable=False), pa.array(range(ROWS), pa.int32()))]

    def add(name: str, array: pa.Array, nullable: bool = True) -> None:
        columns.append((pa.field(name, array.type, nullable), array))

    # Some rows have several items, and some none.
    offsets = pa.array([0, 3, 3, 4, 4, 4, 6, 7, 8, 10, 10, 11, 12], pa.int32())
    mask = pa.array([row == 3 for row in range(ROWS)])
    add("null", pa.nulls(ROWS))
    for name, (kind, values) in scalars().items():
        optional = flat_array(kind, cycled([*values, None], ROWS))
        required = flat_array(kind, cycled(values, ROWS))
        add(name, optional)
        add(f"{name}_required", required, nullable=False)
        if pa.types.is_dictionary(kind):
            continue
        add(f"{name}_list", pa.ListArray.from_arrays(offsets, optional, mask=mask))
        members = [pa.field("a", kind), pa.field("b", kind, nullable=False)]
        pairs = pa.StructArray.from_arrays([optional, required], fields=members)
        add(f"{name}_struct", pairs, nullable=False)
        numbers = pa.array(range(ROWS), pa.int16())
        add(f"{name}_map", pa.MapArray.from_arrays(offsets, numbers, optional, mask=mask))
        # As in Spark, the key -0.0 is 0.0.
        keys = flat_array(kind, cycled([value for value in values if repr(value) != "-0.0"], ROWS))
        add(f"{name}_keys", pa.MapArray.from_arrays(pa.array(range(ROWS + 1), pa.int32()), keys, numbers))
        add(f"{name}_struct_keys", pa.MapArray.from_arrays(offsets, pairs, numbers))
    add("sized_list", pa.array([[row, None] for row in range(ROWS)], pa.list_(pa.int8(), 2)))
    add("large_list", pa.array(cycled([[["a"], []], None, [None]], ROWS), pa.large_list(pa.list_(pa.string()))))
    return pa.Table.from_arrays([array for _, array in columns], schema=pa.schema([field for field, _ in columns]))
