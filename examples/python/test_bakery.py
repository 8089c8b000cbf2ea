"""What only an installed module, in an interpreter of its own, can show."""

import signal
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from unittest import TestCase

import bakery
from xdevs.models import Coupled
from xdevs.sim import Coordinator


def fail() -> None:
    bakery.Oven(1, minutes=-1)


class Installed(TestCase):
    def test_ctrl_c_stops_an_endless_run_which_can_then_go_on(self) -> None:
        oven = bakery.Oven(12, minutes=1)
        # The handler of Ctrl-C, on a signal that a timer can send.
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        self.assertRaises(KeyboardInterrupt, oven.run)
        stopped = oven.now
        self.assertEqual(oven.counts()["steps"], stopped)
        self.assertEqual(oven.step(), stopped + 1)

    def test_an_error_comes_back_from_another_process(self) -> None:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            error = pool.submit(fail).exception()
        assert isinstance(error, bakery.SimulationError)
        self.assertEqual((error.path, error.time), ("Oven", 0))

    def test_it_is_a_component_of_xdevs(self) -> None:
        # ANCHOR: xdevs
        oven = bakery.Oven(capacity=12)
        kitchen = Coupled("kitchen")
        kitchen.add_component(oven.as_xdevs("oven"))
        # ANCHOR_END: xdevs
        oven.inject(5, "dough", 3)
        coordinator = Coordinator(kitchen)
        coordinator.initialize()
        coordinator.simulate_time(100)
        self.assertEqual(oven.outputs("bread"), {"time": [60], "loaves": [3], "left_waiting": [0]})
