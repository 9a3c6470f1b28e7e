"""HiGHS and CBC on a model in LP format. Their times are of the solve alone."""

import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from model import Model

HIGHS = Path(__file__).with_name("highs")
# A peer checks its clock only now and then, and must first read the model.
GRACE_SECONDS = 15


@dataclass
class Outcome:
    seconds: float
    best: float | None = None
    bound: float | None = None

    def cells(self) -> list[str]:
        figures = ["-" if value is None or abs(value) > 1e49 else f"{round(value, 3):.12g}"
                   for value in (self.best, self.bound)]
        return [f"{self.seconds:.3g}", *figures]


def output_of(command: list[str], files: dict[str, str], limit: float) -> str:
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text)
        try:
            return subprocess.run(command, cwd=folder, capture_output=True, text=True,
                                  timeout=limit + GRACE_SECONDS).stdout
        except subprocess.TimeoutExpired:
            return ""


def figure(output: str, label: str) -> float | None:
    match = re.search(rf"^\s*{re.escape(label)}:?\s+(-?[\d.]+(?:e[-+]?\d+)?)", output, re.MULTILINE)
    return float(match[1]) if match else None


def run_highs(model: Model, limit: float) -> Outcome:
    """Its best of four ways: the goal as >= or as =, by simplex or by interior point."""
    subprocess.run([HIGHS, "--version"], check=True, stdout=subprocess.DEVNULL)
    best = Outcome(limit)
    for is_exact in (False, True) if model.is_count else (False,):
        for solver in ("simplex", "ipm"):
            options = (f"time_limit = {best.seconds}\nmip_rel_gap = 0\nthreads = 1\n"
                       f"mip_lp_solver = {solver}\n")
            output = output_of([str(HIGHS), "--options_file", "options", "model.lp"],
                               {"model.lp": model.text(is_exact), "options": options}, best.seconds)
            if output and "Solving report" not in output:
                raise RuntimeError(f"HiGHS printed no report:\n{output}")
            is_proven = bool(re.search(r"Status\s+Optimal", output))
            seconds = max(figure(output, "Timing") or 0, 0.005) if is_proven else limit
            if seconds < best.seconds or best.best is None:
                best = Outcome(seconds, figure(output, "Primal bound"), figure(output, "Dual bound"))
    return best


def run_cbc(model: Model, limit: float) -> Outcome:
    output = output_of(["cbc", "model.lp", "timeMode", "elapsed", "sec", str(limit), "solve"],
                       {"model.lp": model.text(model.is_count)}, limit)
    seconds, best = figure(output, "Time (Wallclock seconds)"), figure(output, "Objective value")
    proven = "Optimal solution found" in output
    return Outcome(min(seconds or limit, limit), best, best if proven else figure(output, "Lower bound"))


PEERS = {"HiGHS": run_highs, "CBC": run_cbc}
