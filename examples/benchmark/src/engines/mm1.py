"""An M/M/1 queue in SimPy. It reads each job's interval and service time as doubles on its input."""

import json
import sys
import time
from array import array
from collections.abc import Generator

import simpy


def main() -> None:
    times = array("d", sys.stdin.buffer.read())
    env = simpy.Environment()
    server = simpy.Resource(env)
    served, total_time = 0, 0.0

    def job(service_time: float) -> Generator[simpy.Event, object, None]:
        nonlocal served, total_time
        arrival = env.now
        with server.request() as request:
            yield request
            yield env.timeout(service_time)
        served += 1
        total_time += env.now - arrival

    def source() -> Generator[simpy.Event, object, None]:
        numbers = iter(times)
        for interval, service_time in zip(numbers, numbers):
            yield env.timeout(interval)
            env.process(job(service_time))

    env.process(source())
    start = time.perf_counter()
    env.run()
    print(json.dumps({"seconds": time.perf_counter() - start, "served": served, "total_time": total_time}))


main()
