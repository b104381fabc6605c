"""Records what Spark answers to every case in cases/, as answers.jsonl. Needs PySpark 4 and Java.

A line of a .sql file is a query. A line of dataframes.txt is an expression that is both Python and JavaScript.
"""

import datetime
import decimal
import json
import math
import os
import time
from pathlib import Path

from pyspark.sql import DataFrame, Row, SparkSession, functions

HERE = Path(__file__).parent

# Python has operators where JavaScript has methods.
OPERATORS = {
    "eq": "__eq__",
    "neq": "__ne__",
    "gt": "__gt__",
    "plus": "__add__",
    "multiply": "__mul__",
    "divide": "__truediv__",
    "mod": "__mod__",
    "and_": "__and__",
    "or_": "__or__",
    "not_": "__invert__",
}


def plain(value: object) -> object:
    """A value as JSON can hold it. spark.test.js does the same to Spillway's."""
    if isinstance(value, Row):
        return {name: plain(item) for name, item in value.asDict().items()}
    if isinstance(value, dict):
        return {str(key): plain(value[key]) for key in sorted(value)}
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, datetime.datetime):
        return value.isoformat(timespec="milliseconds") + "Z"
    if isinstance(value, datetime.date):
        return f"{value.isoformat()}T00:00:00.000Z"
    if isinstance(value, datetime.timedelta):
        return value / datetime.timedelta(milliseconds=1)
    if isinstance(value, decimal.Decimal):
        return float(value)
    if isinstance(value, float) and not math.isfinite(value):
        return json.dumps(value)
    return f"{value}n" if isinstance(value, int) and abs(value) >= 2**53 else value


def answer(spark: SparkSession, case: str, names: dict[str, object] | None) -> dict[str, object]:
    """The columns, types and rows of a query, or with `names` of an expression; or why Spark refuses it."""
    try:
        frame: DataFrame = spark.sql(case) if names is None else eval(case, names)
        rows = [[plain(value) for value in row] for row in frame.collect()]
    except Exception as error:  # noqa: BLE001 - any refusal is an answer
        condition = getattr(error, "getCondition", lambda: None)()
        return {"case": case, "error": condition or type(error).__name__}
    return {"case": case, "columns": frame.columns, "types": [kind for _, kind in frame.dtypes], "rows": rows}


def start() -> SparkSession:
    os.environ.update(TZ="UTC", SPARK_LOCAL_IP="127.0.0.1")
    time.tzset()
    builder = SparkSession.Builder().master("local[1]")
    settings = {"ui.enabled": "false", "sql.shuffle.partitions": "1", "sql.session.timeZone": "UTC"}
    for key, value in settings.items():
        builder = builder.config(f"spark.{key}", value)
    spark = builder.getOrCreate()
    spark.sparkContext.setLogLevel("OFF")
    for statement in (HERE / "tables.sql").read_text().split(";\n")[:-1]:
        spark.sql(statement)
    return spark


def main() -> None:
    """Cases that have an answer keep it. Delete answers.jsonl to ask them all again."""
    spark = start()
    column = type(functions.lit(1))
    for method, operator in OPERATORS.items():
        setattr(column, method, getattr(column, operator))
    frame = type(spark.range(1))
    setattr(frame, "col", frame.__getitem__)  # noqa: B010 - it is not a declared attribute
    names: dict[str, object] = {"F": functions, "true": True, "false": False, "null": None}
    names.update({table.name: spark.table(table.name) for table in spark.catalog.listTables()})

    target = HERE / "answers.jsonl"
    known = {json.loads(line)["case"]: line for line in target.read_text().splitlines()} if target.exists() else {}
    lines = [
        known.get(case) or json.dumps(answer(spark, case, None if path.suffix == ".sql" else names), ensure_ascii=False)
        for path in sorted((HERE / "cases").iterdir())
        for case in path.read_text().splitlines()
    ]
    target.write_text("\n".join(lines) + "\n")
    spark.stop()


if __name__ == "__main__":
    main()
