"""Parquet files pass through the built command line, and pyarrow must find their schemas and values unchanged."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq
from tables import ROWS, every_type

ROOT = Path(__file__).parents[2]
PUBLIC_FILES = Path(os.environ.get("SPILLWAY_DATA", ROOT.parent / "shared" / "data")) / "parquet-testing"
BUDGETS = ("256MB", "64KB")


def exact_values(array: pa.Array) -> list[Any]:
    """Python's own values would round nanoseconds, refuse far years, and find no NaN equal to another."""
    kind = array.type
    if isinstance(kind, pa.BaseExtensionType):
        return exact_values(array.storage)
    if pa.types.is_struct(kind):
        values: list[Any] = list(zip(*(exact_values(part) for part in array.flatten()), strict=True))
    elif pa.types.is_nested(kind):
        values = [None if row.values is None else exact_values(row.values) for row in array]
    elif pa.types.is_temporal(kind):
        values = array.view(pa.int32() if kind.bit_width == 32 else pa.int64()).to_pylist()
    else:
        values = [repr(value) for value in array.to_pylist()]
    return [value if is_valid else None for value, is_valid in zip(values, array.is_valid().to_pylist(), strict=True)]


def leaf_types(path: Path) -> list[tuple[object, ...]]:
    schema = pq.read_metadata(path).schema
    leaves = (schema.column(i) for i in range(len(schema)))
    return [(leaf.physical_type, leaf.length, str(leaf.logical_type), leaf.max_definition_level) for leaf in leaves]


class RoundTrips(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.output = self.folder / "out.parquet"

    def write(self, table: pa.Table, name: str = "in.parquet", **options: object) -> Path:
        pq.write_table(table, self.folder / name, **options)
        return self.folder / name

    def spillway(self, *arguments: object) -> pa.Table:
        command = ["node", str(ROOT / "dist" / "cli.js"), *map(str, arguments), "-o", str(self.output)]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        return pq.ParquetFile(self.output, page_checksum_verification=True).read()

    def assert_same(self, found: pa.Table, expected: pa.Table) -> None:
        self.assertEqual(found.column_names, expected.column_names)
        for i, field in enumerate(expected.schema):
            self.assertEqual(found.schema.field(i), field)
            own, wanted = (
                repr([value for chunk in table.column(i).chunks for value in exact_values(chunk)])
                for table in (found, expected)
            )
            self.assertEqual(own, wanted, field.name)

    def test_cat(self) -> None:
        ways: list[dict[str, object]] = [
            {},
            {"store_schema": False, "use_dictionary": False, "compression": "zstd", "data_page_version": "2.0"},
            {"store_decimal_as_integer": True, "compression": "lz4", "row_group_size": 5},
        ]
        for options in ways:
            path = self.write(every_type(), "in.parquet", **options)
            for budget in BUDGETS:
                with self.subTest(options=options, budget=budget):
                    self.assert_same(self.spillway("cat", path, "--memory", budget), pq.read_table(path))
                    self.assertEqual(leaf_types(self.output), leaf_types(path))

    def test_sort(self) -> None:
        path = self.write(every_type())
        table = pq.read_table(path)
        descending = pa.concat_tables([table.slice(row, 1) for row in reversed(range(ROWS))])
        for budget in BUDGETS:
            with self.subTest(budget=budget):
                self.assert_same(self.spillway("sort", "--by", "id desc", path, "--memory", budget), descending)

    def test_sort_by_each_type(self) -> None:
        table = every_type()
        unordered = ("category", "uuid", "json", "float16", "null")
        keys = [field.name for field in table.schema if not pa.types.is_nested(field.type) and field.nullable]
        path = self.write(table.select(["id", *keys]))
        table = pq.read_table(path)
        for key in (key for key in keys if key not in unordered and not key.startswith("float")):
            with self.subTest(key=key):
                expected = table.sort_by([(key, "ascending", "at_start"), ("id", "ascending")])
                self.assert_same(self.spillway("sort", "--by", f"`{key}`, id", path, "--memory", "64KB"), expected)

    def test_distinct(self) -> None:
        path = self.write(every_type())
        for key in ((), ("--by", "id")):
            for budget in BUDGETS:
                with self.subTest(key=key, budget=budget):
                    found = self.spillway("distinct", *key, path, path, "--memory", budget)
                    self.assert_same(in_order(found), pq.read_table(path))

    def test_join(self) -> None:
        table = every_type()
        names = table.column_names[1:]
        halves = [table.select(["id", *part]) for part in (names[: len(names) // 2], names[len(names) // 2 :])]
        left, right = self.write(halves[0], "left.parquet"), self.write(halves[1], "right.parquet")
        expected = pq.read_table(self.write(table))
        for budget in BUDGETS:
            with self.subTest(budget=budget):
                found = self.spillway("join", left, right, "--on", "id", "--memory", budget)
                self.assert_same(in_order(found), expected)

    def test_int96(self) -> None:
        times = pa.array([-(2**63) + 10**15, 2**63 - 1, -1, 0, None], pa.timestamp("ns"))
        path = self.write(pa.table({"at": times}), use_deprecated_int96_timestamps=True)
        self.assert_same(self.spillway("cat", path), pq.read_table(path))
        self.assertEqual(leaf_types(self.output), leaf_types(path))

    def test_timestamps_from_text(self) -> None:
        path = self.folder / "in.csv"
        path.write_text(
            "zoned,local,fine\n2024-03-01T09:30:00+01:00,2024-03-01 09:30:00,1970-01-01 00:00:00.000000001\n"
        )
        expected = {
            "zoned": pa.array([1_709_281_800_000_000], pa.timestamp("us", "UTC")),
            "local": pa.array([1_709_285_400_000_000], pa.timestamp("us")),
            "fine": pa.array([1], pa.timestamp("ns")),
        }
        self.assert_same(self.spillway("cat", path), pa.table(expected))

    @unittest.skipUnless(PUBLIC_FILES.exists(), "public data not found; set SPILLWAY_DATA")
    def test_public_files(self) -> None:
        refused_by_pyarrow = "incorrect_map_schema.parquet"
        for path in sorted(path for path in PUBLIC_FILES.glob("*.parquet") if path.name != refused_by_pyarrow):
            with self.subTest(file=path.name):
                self.spillway("cat", path)
                # In nanoseconds, pyarrow's INT96 values overflow past the year 2262.
                found, expected = (
                    pq.ParquetFile(file, coerce_int96_timestamp_unit="us").read() for file in (self.output, path)
                )
                if path.name == "int96_from_spark.parquet":
                    # The last is in the year 290000, which Spark stores overflowed and pyarrow does not undo.
                    self.assertEqual(found.column(0)[-1].value, 9_089_380_393_200_000_000)
                    found, expected = found[:-1], expected[:-1]
                self.assert_same(found, expected)


def in_order(table: pa.Table) -> pa.Table:
    ids = table.column("id").to_pylist()
    return pa.concat_tables([table.slice(row, 1) for row in sorted(range(len(ids)), key=ids.__getitem__)])


if __name__ == "__main__":
    unittest.main()
