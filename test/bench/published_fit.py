"""The published regressions of one log at 300 s, with pandas and numpy: the peer of import.bench.ts."""

import json
import sys

import numpy as np
import pandas as pd

STEP_S = 300
TANK_M3 = 0.1893
HEAT_J_M3_K = 1000 * 4181.3

log = pd.read_csv(sys.argv[1])
if "time_s" not in log:
    stamps = pd.to_datetime(log["time"])
    log["time_s"] = (stamps - stamps[0]).dt.total_seconds()
time = log["time_s"].to_numpy(float)
grid = np.arange(time[0], time[-1] + 1e-9, STEP_S)
lower, middle, upper, room = (np.interp(grid, time, log[f"T_{name}_C"]) for name in ("lower", "middle", "upper", "ambient"))


def mean_power(name):
    energy = np.concatenate([[0], np.cumsum(log[name].to_numpy()[:-1] * np.diff(time))])
    return np.diff(np.interp(grid, time, energy)) / STEP_S


lower_w, upper_w = mean_power("P_lower_W"), mean_power("P_upper_W")
rise_l, rise_m, rise_u = (HEAT_J_M3_K * np.diff(node) / STEP_S for node in (lower, middle, upper))
lower, middle, upper, room = lower[:-1], middle[:-1], upper[:-1], room[:-1]
none = np.zeros_like(lower)
regressors = np.vstack(
    [
        np.column_stack([lower - room, none, none, lower - middle, none, -rise_l, -rise_l]),
        np.column_stack([none, middle - room, none, middle - lower, middle - upper, rise_m, none]),
        np.column_stack([none, none, upper - room, none, upper - middle, none, rise_u]),
    ]
)
three = np.linalg.lstsq(regressors, np.concatenate([-TANK_M3 * rise_l, lower_w, upper_w]), rcond=None)[0]
one = np.linalg.lstsq(np.column_stack([rise_m, middle - room]), lower_w, rcond=None)[0]
names = ["U_l", "U_m", "U_u", "K_ml", "K_um", "V_m", "V_u"]
print(json.dumps({"threeNode": {"parameters": dict(zip(names, three))}, "oneNode": {"parameters": dict(zip("VU", one))}}))
