"""Uses the module that exported.rs declares."""

from __future__ import annotations

import inspect
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor
from math import inf, nan
from typing import Any
from unittest import TestCase

import factory
import pandas
from guests import Job, Ticket, XdevsAlarm, XdevsDelay
from xdevs.models import Coupled
from xdevs.sim import Coordinator


def loaded(sim: Any, *times: float) -> Any:
    for number, time in enumerate(times, 1):
        sim.inject(time, "job", Job(number, 0.5))
    return sim


class Running(TestCase):
    def test_a_class_looks_like_one_of_pythons(self) -> None:
        self.assertEqual(factory.__doc__, "Models to test.")
        self.assertEqual(factory.Belt.__doc__, "Carries jobs.\n\nIt takes its time.")
        self.assertEqual(
            [*inspect.signature(factory.Host).parameters], ["type", "delay", "settings"]
        )
        belt = factory.Belt()
        self.assertEqual((belt.input_ports, belt.output_ports), (("job",), ("done", "count")))

    def test_a_keyword_of_python_gets_an_underscore(self) -> None:
        belt = loaded(factory.Rate(lambda_=4), 1)
        belt.run()
        self.assertEqual(belt.now, 1.25)

    def test_steps_and_runs(self) -> None:
        belt = loaded(factory.Belt(delay=3), 1, 2, 10)
        self.assertEqual((belt.step(), belt.run_steps(2), belt.now), (1, 2, 4))
        belt.run_until(7.5)
        self.assertEqual((belt.now, belt.next_time()), (7.5, 10))
        self.assertEqual((belt.run_steps(10**30), belt.step(), belt.next_time()), (2, None, inf))
        counts = {"steps": 6, "internal": 3, "external": 3, "confluent": 0, "messages": 3}
        self.assertEqual(belt.counts(), counts)

    def test_settings(self) -> None:
        belt = factory.Belt(0.2, settings=factory.Settings(start_time=-1, resolution=1e-3))
        self.assertEqual(belt.now, -1)
        loaded(belt, 0.1).run()
        self.assertEqual(belt.now, 0.3)

    def test_a_network(self) -> None:
        belts = loaded(factory.Belts([1, 2, 4]), 1)
        belts.run()
        self.assertEqual(belts.outputs("done")["time"], [8])

    def test_a_finished_run_goes_no_further_but_can_start_again(self) -> None:
        belt = loaded(factory.Belt(), 1, 2)
        belt.run_until(3)
        belt.finish()
        self.assertRaisesRegex(factory.SimulationError, "finished", belt.run)
        self.assertEqual(belt.outputs("done")["id"], [1])
        belt.init(0)
        loaded(belt, 5).run()
        self.assertEqual(belt.outputs("done")["time"], [7])


class Tables(TestCase):
    def test_quantities(self) -> None:
        belts = loaded(factory.Belts([1, 2]), 1)
        belts.run_until(3)
        table = pandas.DataFrame(belts.quantities())
        self.assertEqual([*table.columns], ["time", "model", "quantity", "value"])
        first = table.query("model == 'belt0' and quantity == 'load'")
        rows = [(0, 0), (1, 0), (1, 1), (2, 1), (2, 0), (3, 0)]
        self.assertEqual([*zip(first.time, first.value)], rows)
        belts.clear_tables()
        rest = belts.quantities()
        self.assertEqual((rest["time"], rest["value"]), ([3, 3], [0, 1]))
        belts.record_quantities(False)
        self.assertRaisesRegex(RuntimeError, "turned this table off", belts.quantities)

    def test_a_hosted_python_model_passes_its_quantities_on(self) -> None:
        host = factory.Host("Draining")
        host.run_until(4)
        self.assertEqual(host.quantities()["value"], [2, 0])

    def test_a_slope_without_its_time_is_not_plotted(self) -> None:
        host = factory.Host("Timeless")
        host.run_until(4)
        self.assertEqual(host.quantities()["value"], [])

    def test_pandas_takes_them(self) -> None:
        belt = loaded(factory.Belt(), 1, 2)
        belt.run()
        done = pandas.DataFrame(belt.outputs("done"))
        self.assertEqual(done.to_dict("list"), {"time": [3, 4], "id": [1, 2], "size": [0.5, 0.5]})
        self.assertEqual(belt.outputs("count"), {"time": [3, 4], "value": [2, 1]})
        every = pandas.DataFrame(belt.outputs())
        self.assertEqual([*every.port], ["done", "count"] * 2)
        self.assertEqual([*every.value[:2]], [{"id": 1, "size": 0.5}, 2])
        belt.clear_tables()
        self.assertEqual([*pandas.DataFrame(belt.outputs()).columns], ["time", "port", "value"])
        self.assertEqual(belt.outputs("done"), {"time": [], "value": []})

    def test_a_field_does_not_hide_the_time(self) -> None:
        gauge = factory.Gauge()
        gauge.inject(1, "reading", {"time": 9, "level": 4})
        gauge.run_until(5)
        self.assertEqual(
            gauge.outputs("echo"), {"time": [1], "value.time": [9], "value.level": [4]}
        )


class Errors(TestCase):
    def test_bad_parameters(self) -> None:
        self.assertRaisesRegex(TypeError, "parameter `delay` needs `f64`", factory.Belt, "2")
        self.assertRaisesRegex(TypeError, "delai", factory.Belt, delai=2)
        self.assertRaisesRegex(TypeError, "delays", factory.Belts)
        self.assertRaisesRegex(ValueError, "a delay cannot be -1", factory.Belt, -1)
        self.assertRaisesRegex(factory.SimulationError, "a panic: no number", factory.Belt, nan)
        with self.assertRaisesRegex(factory.SimulationError, "resolution must be positive"):
            factory.Belt(settings=factory.Settings(resolution=0))

    def test_a_bad_call_leaves_the_run_as_it_was(self) -> None:
        belt = loaded(factory.Belt(), 1)
        belt.step()
        self.assertRaisesRegex(ValueError, "did you mean `job`", belt.inject, 1, "jobs", Job(1))
        self.assertRaisesRegex(TypeError, "the port `job` needs", belt.inject, 1, "job", 7)
        self.assertRaisesRegex(ValueError, "did you mean `done`", belt.outputs, "don")
        self.assertRaisesRegex(ValueError, "zero or more", belt.run_steps, -1)
        self.assertRaisesRegex(factory.SimulationError, "not past", belt.inject, 0, "job", Job(1))
        for time in (0, nan):
            self.assertRaisesRegex(factory.SimulationError, "now or later", belt.run_until, time)
        self.assertRaisesRegex(factory.SimulationError, "no step is open", belt.apply_transition)
        belt.run()
        self.assertEqual(belt.outputs("done")["time"], [3])

    def test_an_error_has_a_path_and_a_time_and_keeps_the_rows(self) -> None:
        belts = loaded(factory.Belts([1]), 1)
        belts.inject(5, "job", Job(13))
        with self.assertRaisesRegex(factory.SimulationError, "unlucky") as caught:
            belts.run()
        error = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((error.path, error.time), ("belt0", 5))
        self.assertEqual(belts.outputs("done")["id"], [1])

    def test_a_panic_is_an_ordinary_exception_and_halts_the_run(self) -> None:
        belt = factory.Belt()
        belt.inject(5, "job", Job(666))
        self.assertRaisesRegex(factory.SimulationError, "time 5: a panic: .*cursed", belt.run)
        self.assertRaisesRegex(factory.SimulationError, "cannot go on", belt.run)
        self.assertEqual(belt.now, 5)

    def test_an_exception_of_a_hosted_model_is_the_cause(self) -> None:
        for host in (factory.Host, factory.Nested):
            with self.assertRaisesRegex(factory.SimulationError, "jammed") as caught:
                loaded(host("XdevsBroken"), 1).run()
            self.assertIsInstance(caught.exception.__cause__, RuntimeError)

    def test_ctrl_c_within_a_hosted_model_stays_what_it_is(self) -> None:
        self.assertRaises(KeyboardInterrupt, loaded(factory.Host("Interrupted"), 1).run)


class Threads(TestCase):
    def test_a_simulation_moves_between_threads(self) -> None:
        belts = [loaded(factory.Belt(delay), 1) for delay in range(4)]
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(factory.Belt.run, belts))
        self.assertEqual([belt.now for belt in belts], [1, 2, 3, 4])

    def test_a_network_stays_on_its_thread(self) -> None:
        with ThreadPoolExecutor(1) as pool:
            belts = pool.submit(factory.Belts, [1]).result()
            self.assertRaisesRegex(RuntimeError, "the thread that made it", belts.run)
            self.assertEqual(pool.submit(belts.next_time).result(), inf)

    def test_other_threads_go_on_during_a_run_and_find_it_busy(self) -> None:
        gauge = factory.Gauge()
        gauge.inject(0, "reading", {"time": 0, "level": 0})
        refused = threading.Event()

        def look() -> None:
            while not refused.wait(0.001):
                try:
                    gauge.next_time()
                except RuntimeError:
                    refused.set()

        threading.Thread(target=look, daemon=True).start()
        while not refused.is_set() and gauge.now < 1e8:
            gauge.run_steps(10_000)
        self.assertTrue(refused.is_set())


class Feeder(XdevsAlarm):
    def lambdaf(self) -> None:
        self.output["done"].add(Ticket(1))


class Sink(XdevsDelay):
    def __init__(self) -> None:
        super().__init__(inf)
        self.clock = 0.0
        self.arrivals: list[float] = []

    def deltext(self, e: float) -> None:
        self.clock += e
        self.arrivals += [self.clock] * len(self.input["job"])


def line(stage: Any, *times: float) -> tuple[Coordinator, Sink]:
    model, sink = Coupled("line"), Sink()
    for part in (stage, sink):
        model.add_component(part)
    for feeder in map(Feeder, times):
        model.add_component(feeder)
        model.add_coupling(feeder.output["done"], stage.input["job"])
    model.add_coupling(stage.output["done"], sink.input["job"])
    coordinator = Coordinator(model)
    coordinator.initialize()
    return coordinator, sink


class WithinXdevs(TestCase):
    def test_it_is_a_component(self) -> None:
        belt = factory.Belt()
        coordinator, sink = line(belt.as_xdevs(), 1, 3, 3.5)
        coordinator.simulate_time()
        self.assertEqual(sink.arrivals, [3, 5, 5.5])
        self.assertEqual(belt.outputs("done")["time"], [3, 5, 5.5])
        self.assertEqual(belt.counts()["confluent"], 1)

    def test_outputs_take_a_class(self) -> None:
        stage = loaded(factory.Belt(), 1).as_xdevs("belt", types={"done": Job})
        stage.simulation.step()
        stage.lambdaf()
        self.assertEqual(repr(stage.output["done"].get()), "Job(1, 0.5)")
        self.assertRaisesRegex(ValueError, "`done`", factory.Belt().as_xdevs, types={"don": Job})

    def test_rounding_loses_no_message(self) -> None:
        times = [0.1 * k for k in range(1, 40)] + [k / 10 for k in range(1, 40)]
        for delay in (0, 0.1, 0.3, 0.7, 2.1):
            coordinator, sink = line(factory.Belt(delay).as_xdevs(), *times)
            coordinator.simulate_time()
            self.assertEqual(len(sink.arrivals), len(times))
            for arrival, time in zip(sink.arrivals, sorted(times)):
                self.assertAlmostEqual(arrival, time + delay)

    def test_input_that_rounding_puts_on_an_event_loses_no_output(self) -> None:
        stage = factory.Belt().as_xdevs()
        stage.initialize()
        for number, elapsed in [(1, 1.0), (2, 2.0)]:
            stage.input["job"].add(Job(number))
            stage.deltext(elapsed)
            stage.input["job"].clear()
        self.assertEqual(stage.ta(), 0)
        stage.lambdaf()
        stage.deltint()
        self.assertEqual((stage.output["done"].get()["id"], stage.ta()), (1, 2))

    def test_a_second_run_starts_anew(self) -> None:
        stage = factory.Belt().as_xdevs()
        for _ in range(2):
            coordinator, sink = line(stage, 1, 2)
            coordinator.simulate_time(2.5)
            coordinator.exit()
            self.assertEqual(sink.arrivals, [3])
