"""Makes the FMUs of the tests, and FMPy's trajectories for them. Usage: make.py FOLDER"""

import contextlib
import json
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import fmpy
import numpy

HERE = Path(__file__).parent
START, STOP, STEP = 2.0, 6.0, 0.1
OUTSIDE = -5.0
# Changes of the power, by time: on communication points, and between them.
POWER = {2.35: 30.0, 3.0: 5.0, 4.01: 12.5, 4.07: 40.0, 4.5: 0.0}


def standard_headers() -> Path:
    """The crate fmi-sys ships them."""
    command = ["cargo", "metadata", "--format-version=1", "--features=devs-runtime/fmi"]
    packages = json.loads(subprocess.check_output(command))["packages"]
    return next(Path(p["manifest_path"]).parent for p in packages if p["name"] == "fmi-sys")


def refusals(header: Path) -> str:
    """FMPy wants every function of the standard. Those that the room lacks return an error."""
    names = re.findall(r"#define (fmi\w+) +fmi.FullName", header.read_text())
    return "".join(f"__attribute__((weak)) int {name}() {{ return 3; }}\n" for name in names)


def make_in_c(file: Path, version: int, headers: Path, step_may_vary: bool) -> None:
    description = (HERE / f"room{version}.xml").read_text()
    if not step_may_vary:
        description = description.replace('StepSize="true"', 'StepSize="false"')
    platform = fmpy.platform if version == 2 else fmpy.platform_tuple
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(file, "w") as archive:
        binary = Path(scratch, "room" + fmpy.sharedLibraryExtension)
        include = headers / f"fmi-standard{version}" / "headers"
        rest = Path(scratch, "rest.c")
        rest.write_text(refusals(include / f"fmi{version}Functions.h"))
        flags = ["-shared", "-fPIC", "-Wall", "-Werror", f"-I{include}", f"-o{binary}"]
        subprocess.run(["cc", *flags, HERE / f"room{version}.c", rest, "-lm"], check=True)
        archive.write(binary, f"binaries/{platform}/{binary.name}", zipfile.ZIP_DEFLATED)
        archive.writestr("modelDescription.xml", description)
        archive.writestr("resources/tables/table.txt", "42.5\n")


def make_in_python(file: Path, tool: str, script: str) -> None:
    options = [f"--file={HERE / script}", f"--dest={file.parent}"]
    subprocess.run([sys.executable, "-m", tool, "build", *options], check=True)


def write_trajectory(file: Path, temperature: str) -> None:
    """Rows of time, temperature and energy, at the communication points."""
    rows, power = [(START, 0.0)], 0.0
    for time, new_power in POWER.items():
        rows += [(time, power), (time, new_power)]
        power = new_power
    # FMPy prints a line for each input that gets no signal.
    with contextlib.redirect_stdout(None):
        result = fmpy.simulate_fmu(
            str(file),
            start_time=START,
            stop_time=STOP,
            output_interval=STEP,
            start_values={"outside": OUTSIDE},
            input=numpy.array([*rows, (STOP, power)], dtype=[("time", float), ("power", float)]),
            output=[temperature, "energy"],
        )
    steps = (result["time"] - START) / STEP
    points = result[numpy.isclose(steps, steps.round())]
    columns = [points[name] for name in ("time", temperature, "energy")]
    numpy.savetxt(file.with_suffix(".csv"), numpy.column_stack(columns), "%.17g", ",")


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    numpy.savetxt(folder / "power.csv", list(POWER.items()), "%.17g", ",")
    headers = standard_headers()
    for version, tool in ((2, "pythonfmu"), (3, "pythonfmu3")):
        for name, step_may_vary in ((f"room{version}", True), (f"rigid{version}", False)):
            make_in_c(folder / f"{name}.fmu", version, headers, step_may_vary)
            write_trajectory(folder / f"{name}.fmu", "air.T")
        make_in_python(folder / f"Euler{version}.fmu", tool, f"euler{version}.py")
        write_trajectory(folder / f"Euler{version}.fmu", "temperature")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
