"""Records what Spark answers to each expression in cases.txt, as answers.jsonl. Needs PySpark 4 and Java.

A line such as `# Europe/Paris` sets the session's time zone for the lines after it.
"""

import json
import os
from pathlib import Path

from pyspark.sql import SparkSession

HERE = Path(__file__).parent


def answer(spark: SparkSession, zone: str, case: str) -> list[object]:
    """The zone and the case, then the result's type and text, or else Spark's name for the error."""
    spark.conf.set("spark.sql.session.timeZone", zone)
    try:
        frame = spark.sql(f"SELECT {case} AS x FROM VALUES (1)")
        return [zone, case, frame.dtypes[0][1], frame.selectExpr("string(x)").collect()[0][0]]
    except Exception as error:  # noqa: BLE001 - any refusal is an answer
        return [zone, case, getattr(error, "getCondition", lambda: None)() or type(error).__name__]


def main() -> None:
    """Cases that have an answer keep it. Delete answers.jsonl to ask them all again."""
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1")
    builder = SparkSession.Builder().master("local[1]")
    spark = builder.config("spark.ui.enabled", "false").config("spark.sql.shuffle.partitions", "1").getOrCreate()
    spark.sparkContext.setLogLevel("OFF")
    target = HERE / "answers.jsonl"
    recorded = target.read_text().splitlines() if target.exists() else []
    known = {tuple(json.loads(line)[:2]): line for line in recorded}
    zone, lines = "UTC", []
    for case in (HERE / "cases.txt").read_text().splitlines():
        if case.startswith("# "):
            zone = case[2:]
        else:
            lines.append(known.get((zone, case)) or json.dumps(answer(spark, zone, case), ensure_ascii=False))
    target.write_text("\n".join(lines) + "\n")
    spark.stop()


if __name__ == "__main__":
    main()
