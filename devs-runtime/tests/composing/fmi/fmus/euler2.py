"""The room for pythonfmu. Euler's method makes the result depend on every step's length."""

from typing import Any

from pythonfmu import Fmi2Causality, Fmi2Initial, Fmi2Slave, Fmi2Variability, Real


class Euler2(Fmi2Slave):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.power, self.outside, self.temperature, self.energy = 0.0, 10.0, 20.0, 0.0
        self.register_variable(Real("power", causality=Fmi2Causality.input))
        self.register_variable(
            Real("outside", causality=Fmi2Causality.parameter, variability=Fmi2Variability.tunable)
        )
        for name in ("temperature", "energy"):
            self.register_variable(
                Real(name, causality=Fmi2Causality.output, initial=Fmi2Initial.exact)
            )

    def do_step(self, current_time: float, step_size: float) -> bool:
        if self.power < 0:
            raise ValueError("a heater cannot cool")
        self.temperature += step_size * (self.power + 0.5 * (self.outside - self.temperature))
        self.energy += step_size * self.power
        return True
