"""Runs a Spillway job on Spark: one mapPartitions per stage, each task in a Node child process.

Spark schedules, retries and moves pages; only Node looks inside them. frames.ts describes the frames.
"""

from __future__ import annotations

import bisect
import contextlib
import json
import os
import re
import socket
import struct
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from typing import IO, Any

from pyspark import RDD, Accumulator, AccumulatorParam, SparkConf, SparkContext, SparkFiles, StorageLevel

TASK, PAGE, BOUND, CHUNK, ERROR, END = range(6)
HEAD = ">BI"
LABEL = ">8I"
LABEL_BYTES = struct.calcsize(LABEL)
FETCH_BYTES = 64 << 20
INLINE_BYTES = 16 << 20
SAMPLES_PER_TASK = 64
EXECUTOR_OPTIONS = "spark.executor.defaultJavaOptions"
# Tags an error so that it can be found again inside the JVM's trace.
MARK = "SPILLWAY_ERROR_"

Json = dict[str, Any]
Reports = dict[str, Json]
# (reading task, shuffle, partition, side, writing task, sequence number): sorted, this is input order.
Address = tuple[int, int, int, int, int, int]


class ReportsParam(AccumulatorParam[Reports]):
    """Keeps one report for each task, however often it ran."""

    def zero(self, value: Reports) -> Reports:
        return {}

    def addInPlace(self, value1: Reports, value2: Reports) -> Reports:
        value1.update(value2)
        return value1


def frame(kind: int, body: bytes = b"") -> bytes:
    return struct.pack(HEAD, kind, len(body)) + body


def read_frames(stream: IO[bytes]) -> Iterator[tuple[int, bytes]]:
    while len(head := stream.read(5)) == 5:
        kind, length = struct.unpack(HEAD, head)
        body = stream.read(length)
        if len(body) < length:
            return
        yield kind, body


def cluster_error(message: str) -> bytes:
    return json.dumps({"name": "SpillwayError", "code": "CLUSTER_FAILED", "message": message}).encode()


def task_failure(error: bytes) -> RuntimeError:
    return RuntimeError(MARK + error.hex())


@contextlib.contextmanager
def node_child(node: str, script: str) -> Iterator[tuple[IO[bytes], IO[bytes]]]:
    """Gives the pipes to and from a child in a scratch folder of its own. Both end with the attempt."""
    scratch_root = os.environ.get("SPARK_LOCAL_DIRS", "").split(",")[0] or None
    reader, writer = os.pipe()
    with tempfile.TemporaryDirectory(prefix="spillway-", dir=scratch_root) as scratch, open(reader, "rb") as replies:
        command = [node, SparkFiles.get(script), str(writer)]
        try:
            child = subprocess.Popen(command, cwd=scratch, stdin=subprocess.PIPE, stdout=2, pass_fds=[writer])
        except OSError as error:
            cause = f"cannot start Node ({node}) on the executor {socket.gethostname()}: {error.strerror}"
            fix = "install Node there, or give its path with --conf spark.spillway.node=PATH"
            raise task_failure(cluster_error(f"{cause}; {fix}")) from None
        finally:
            os.close(writer)
        assert child.stdin is not None
        try:
            yield child.stdin, replies
        finally:
            child.kill()
            child.wait()
            with contextlib.suppress(OSError):
                child.stdin.close()


def run_task(
    job: Json, name: str, reports: Accumulator[Reports], index: int, frames: Iterable[bytes]
) -> Iterator[bytes]:
    """Feeds Node its task and its input, and only then reads the replies, so neither side can block the other."""
    with node_child(job["node"], job["script"]) as (requests, replies):
        # A child that fails early has said why on the other pipe.
        with contextlib.suppress(BrokenPipeError):
            requests.writelines(frames)
            requests.write(frame(END))
            requests.flush()
        for kind, body in read_frames(replies):
            if kind == ERROR:
                raise task_failure(body)
            if kind == END:
                reports.add({f"{name}/{index}": json.loads(body)})
                return
            yield body
    cause = f"Node ended in the middle of a task on the executor {socket.gethostname()}"
    fix = "see that executor's stderr; it needs Node 20.19 or later, and enough spark.executor.memoryOverhead"
    raise task_failure(cluster_error(f"{cause}; {fix}"))


def key_range(page: bytes) -> tuple[bytes, bytes]:
    first_bytes, last_bytes = struct.unpack_from(LABEL, page)[6:]
    middle = LABEL_BYTES + first_bytes
    return page[LABEL_BYTES:middle], page[middle : middle + last_bytes]


def sample_keys(pages: Iterable[bytes]) -> Iterator[tuple[bytes, float]]:
    """Evenly spaced keys of one task's output, each with the number of pages that it stands for."""
    keys = sorted(key_range(page)[0] for page in pages)
    step = max(1, len(keys) // SAMPLES_PER_TASK)
    return ((key, step) for key in keys[step // 2 :: step])


def range_bounds(pages: RDD[bytes], partitions: int) -> list[bytes]:
    """The keys between partitions of equal size. They are fixed here, so a task that runs again agrees."""
    if partitions == 1:
        return []
    samples = sorted(pages.mapPartitions(sample_keys).collect())
    share = sum(weight for _, weight in samples) / partitions
    bounds: list[bytes] = []
    seen = 0.0
    for key, weight in samples:
        if seen >= share * (len(bounds) + 1):
            bounds.append(key)
        seen += weight
    return bounds[: partitions - 1]


def address_pages(
    writes: Json, bounds: list[bytes], readers: dict[int, list[int]], writer: int, pages: Iterable[bytes]
) -> Iterator[tuple[Address, bytes]]:
    shuffle, side = writes["shuffle"], writes["side"]
    for sequence, page in enumerate(pages):
        if writes["routing"] == "range":
            low, high = (bisect.bisect_right(bounds, key) for key in key_range(page))
        else:
            low = high = struct.unpack_from(LABEL, page)[4]
        for partition in range(low, high + 1):
            labelled = frame(PAGE, struct.pack(">4I", shuffle, partition, side, writer) + page[16:])
            for reader in readers[partition]:
                yield (reader, shuffle, partition, side, writer, sequence), labelled


class Driver:
    def __init__(self, context: SparkContext, job: Json) -> None:
        self.context = context
        self.job = job
        self.reports: Accumulator[Reports] = context.accumulator({}, ReportsParam())
        # By shuffle: what each of its sides wrote, and the key bounds of a sort.
        self.written: dict[int, list[tuple[Json, RDD[bytes]]]] = {}
        self.bounds: dict[int, list[bytes]] = {}

    def output(self) -> Iterator[bytes]:
        """The last stage's bytes in order, once every task has succeeded."""
        *earlier, last = self.job["stages"]
        for number, stage in enumerate(earlier):
            writes, pages = stage["writes"], self.run_stage(str(number), stage)
            if writes["routing"] == "range":
                self.bounds[writes["shuffle"]] = range_bounds(on_disk(pages), writes["partitions"])
            self.written.setdefault(writes["shuffle"], []).append((writes, pages))
        chunks = on_disk(self.run_stage("last", last))
        results = chunks.mapPartitions(partial(size_or_bytes, INLINE_BYTES // len(last["tasks"]))).collect()
        if all(isinstance(result, bytes) for result in results):
            yield from (result for result in results if isinstance(result, bytes))
            return
        batch: list[int] = []
        batch_bytes = 0
        for index, result in enumerate(results):
            batch.append(index)
            batch_bytes += len(result) if isinstance(result, bytes) else result
            if batch_bytes >= FETCH_BYTES or index == len(results) - 1:
                yield from self.context.runJob(chunks, lambda part: part, batch)
                batch, batch_bytes = [], 0

    def run_stage(self, name: str, stage: Json) -> RDD[bytes]:
        tasks = stage["tasks"]
        openings = [self.opening(index, task, stage.get("writes")) for index, task in enumerate(tasks)]
        readers: dict[int, dict[int, list[int]]] = {}
        for index, task in enumerate(tasks):
            for shuffle, partition in dict.fromkeys(map(tuple, task["reads"])):
                readers.setdefault(shuffle, {}).setdefault(partition, []).append(index)
        pages = [
            written.mapPartitionsWithIndex(partial(address_pages, writes, self.bounds.get(shuffle, []), by_partition))
            for shuffle, by_partition in readers.items()
            for writes, written in self.written[shuffle]
        ]
        if pages:
            # A union passes its pages through the JVM and a second Python worker.
            union = self.context.union(pages) if len(pages) > 1 else pages[0]
            inputs = union.repartitionAndSortWithinPartitions(len(tasks), lambda address: address[0]).values()
        else:
            inputs = self.context.parallelize([], len(tasks))
        run = partial(run_task, {key: self.job[key] for key in ("node", "script")}, name, self.reports)
        return inputs.mapPartitionsWithIndex(lambda index, frames: run(index, chain([openings[index]], frames)))

    def opening(self, index: int, task: Json, writes: Json | None) -> bytes:
        """A task's description, and the ends of the key ranges that it reads."""
        frames = [frame(TASK, json.dumps({"index": index, "parts": task["parts"], "writes": writes}).encode())]
        for shuffle, partition in task["reads"]:
            bounds = self.bounds.get(shuffle, [])
            for is_upper, position in enumerate((partition - 1, partition)):
                if 0 <= position < len(bounds):
                    frames.append(frame(BOUND, struct.pack(">IIB", shuffle, partition, is_upper) + bounds[position]))
        return b"".join(frames)


def size_or_bytes(limit: int, chunks: Iterable[bytes]) -> list[bytes | int]:
    """A small partition comes back whole, which saves a second job to fetch it."""
    size = 0
    kept: list[bytes] = []
    for chunk in chunks:
        size += len(chunk)
        if size <= limit:
            kept.append(chunk)
    return [b"".join(kept) if size <= limit else size]


def on_disk(rdd: RDD[bytes]) -> RDD[bytes]:
    return rdd.persist(StorageLevel.DISK_ONLY)


def describe(error: Exception) -> bytes:
    """Node's own error if there is one, and otherwise the line of the trace that says what happened."""
    text = str(error)
    if marked := re.search(MARK + "([0-9a-f]+)", text):
        return bytes.fromhex(marked[1])
    lines = [line.strip(": \t") for line in text.splitlines() if line.strip() and "An error occurred while" not in line]
    return cluster_error(f"Spark failed: {(lines or [repr(error)])[0][:400]}")


@contextlib.contextmanager
def spark_context(java_options: str) -> Iterator[SparkContext]:
    """The executors' JVMs get `java_options` ahead of any that are configured, which therefore win."""
    # A SparkConf sees spark-defaults.conf and --conf only once it can reach the JVM.
    SparkContext._ensure_initialized()
    conf = SparkConf()
    conf.set(EXECUTOR_OPTIONS, f"{java_options} {conf.get(EXECUTOR_OPTIONS, '')}".strip())
    context = SparkContext(conf=conf)
    try:
        yield context
    finally:
        # Python's own stop() would go on to wait a second for a polling thread.
        context._jsc.stop()


def exit_with(connection: socket.socket) -> None:
    """The submitter never writes, so a read returns only once it has gone. The JVM then follows this process."""
    with contextlib.suppress(OSError):
        connection.recv(1)
    os._exit(1)


def main(folder: str) -> None:
    with open(os.path.join(folder, "job.json"), encoding="utf-8") as file:
        job = json.load(file)
    connection = socket.socket(socket.AF_UNIX)
    connection.connect(os.path.join(folder, "socket"))
    threading.Thread(target=exit_with, args=[connection], daemon=True).start()
    try:
        with spark_context(job["javaOptions"]) as context:
            for path in job["files"]:
                context.addFile(path)
            driver = Driver(context, job)
            for chunk in driver.output():
                connection.sendall(frame(CHUNK, chunk))
            closing = frame(END, json.dumps(list(driver.reports.value.values())).encode())
    except Exception as error:
        closing = frame(ERROR, describe(error))
    connection.sendall(closing)


if __name__ == "__main__":
    main(sys.argv[1])
