"""The room for pythonfmu3. Euler's method makes the result depend on every step's length."""

from typing import Any

from pythonfmu3 import Fmi3Causality, Fmi3Initial, Fmi3Slave, Fmi3Variability, Float64


class Euler3(Fmi3Slave):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.time = 0.0
        self.register_variable(Float64("time", causality=Fmi3Causality.independent))
        self.power, self.outside, self.temperature, self.energy = 0.0, 10.0, 20.0, 0.0
        self.register_variable(Float64("power", causality=Fmi3Causality.input))
        self.register_variable(
            Float64("outside", causality=Fmi3Causality.parameter, variability=Fmi3Variability.tunable)
        )
        for name in ("temperature", "energy"):
            self.register_variable(
                Float64(name, causality=Fmi3Causality.output, initial=Fmi3Initial.exact)
            )

    def do_step(self, current_time: float, step_size: float) -> bool:
        if self.power < 0:
            raise ValueError("a heater cannot cool")
        self.temperature += step_size * (self.power + 0.5 * (self.outside - self.temperature))
        self.energy += step_size * self.power
        return True
