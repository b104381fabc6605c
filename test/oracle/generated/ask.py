"""Answers each input line, `{query, casts}` as JSON, with Spark's rows or its error. `casts` asks for text."""

import json
import logging
import os
import sys

from pyspark.errors import AnalysisException
from pyspark.sql import SparkSession

# Compiling code, and planning again after each stage, would take longer than queries this small do.
SETTINGS = {
    "ui.enabled": "false",
    "ui.showConsoleProgress": "false",
    "sql.shuffle.partitions": "1",
    "sql.session.timeZone": "UTC",
    "sql.adaptive.enabled": "false",
    "sql.codegen.wholeStage": "false",
    "sql.codegen.factoryMode": "NO_CODEGEN",
    "driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:MaxJavaStackTraceDepth=4 -XX:+UseSerialGC",
}


def answer(spark: SparkSession, query: str, casts: bool) -> dict[str, object]:
    try:
        frame = spark.sql(query)
        if casts:
            names = [f"c{i}" for i in range(len(frame.columns))]
            frame = frame.toDF(*names).selectExpr(*[f"CAST({name} AS STRING)" for name in names])
        # The bookkeeping of `collect` costs several times what these queries do.
        rows = frame._jdf.queryExecution().executedPlan().executeCollectPublic()
        return {"rows": [[value for _, value in json.loads(row.json(), object_pairs_hook=list)] for row in rows]}
    except Exception as error:  # noqa: BLE001 - any refusal is an answer
        condition = getattr(error, "getCondition", lambda: None)() or type(error).__name__
        return {"error": condition, "isRefusal": isinstance(error, AnalysisException)}


def main() -> None:
    os.environ.update(TZ="UTC", SPARK_LOCAL_IP="127.0.0.1")
    logging.disable()
    builder = SparkSession.Builder().master("local[1]")
    for key, value in SETTINGS.items():
        builder = builder.config(f"spark.{key}", value)
    spark = builder.getOrCreate()
    spark.sparkContext.setLogLevel("OFF")
    for line in sys.stdin:
        print(json.dumps(answer(spark, **json.loads(line))), flush=True)
    spark.stop()


if __name__ == "__main__":
    main()
